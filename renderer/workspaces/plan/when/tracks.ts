import { significant } from '../../../notation/numbers.ts';
import type { Table } from '../../../plots/csv.ts';
import { nearestIndex } from '../../../plots/scales.ts';
import { isoOf } from '../clock.ts';
import { plans } from '../plans.svelte.ts';
import type { PlanScene } from '../scene.svelte.ts';

export const ANGLES = {
  elevationDeg: 'Elevation',
  azimuthDeg: 'Azimuth',
  parallacticAngleDeg: 'Parallactic angle',
};
export type Angle = keyof typeof ANGLES;

export function trackTable({ tracks, clock }: PlanScene, angle: Angle): Table {
  const { seconds = [], targets = [], stations = [] } = tracks.value ?? {};
  const lines = [...targets, ...stations];
  return {
    columns: ['Time (ISO 8601)', clock.label, ...lines.map(({ name }) => `${name} (°)`)],
    rows: Array.from(seconds, (time, at) => [
      isoOf(time),
      clock.full(time),
      ...lines.map((line) => line[angle][at]),
    ]),
  };
}

/** Where the chosen target is at the nearest sampled time. */
export function trackReadout({ tracks, clock }: PlanScene, time: number): string | undefined {
  const target = tracks.value?.targets.at(plans.source);
  if (!tracks.value || !target) return undefined;
  const { seconds } = tracks.value;
  const at = nearestIndex(seconds, time);
  const angles = Object.entries(ANGLES).map(
    ([angle, label]) => `${label.toLowerCase()} ${significant(target[angle as Angle][at], 4)}°`,
  );
  const hourAngle = `hour angle ${significant(target.hourAngleHours[at], 3)} h`;
  return [clock.full(seconds[at]), target.name, ...angles, hourAngle].join(' · ');
}
