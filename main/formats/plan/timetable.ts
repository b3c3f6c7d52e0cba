import { HOUR_ANGLE, DEGREE } from '../../science/constants.ts';
import { clockOfHours, localTime, secondsOf } from '../../science/planning/clock.ts';
import type { PlanResult } from '../../science/planning/evaluation.ts';
import type { Planner } from '../../science/planning/planner.ts';
import type { Period } from '../../science/planning/spans.ts';
import { isCalibrator } from '../../science/planning/timeline.ts';
import { formatSexagesimal } from '../text/fields.ts';

/** A line of an export: a scan or, where there is no schedule, a time when a target is observable. */
export interface Entry extends Period {
  target: string;
  kind: 'target' | 'calibrator' | 'window';
  seconds: number;
  localStart: string;
  lstStart: string;
  raDeg: number;
  decDeg: number;
  startElevationDeg: number;
  endElevationDeg: number;
}

export function timetableOf(planner: Planner, { schedule, targets }: PlanResult): Entry[] {
  const periods =
    schedule?.scans ??
    targets.flatMap(({ name, observable }) =>
      observable.map((period) => ({ target: name, ...period })),
    );
  return periods
    .toSorted((a, b) => secondsOf(a.start) - secondsOf(b.start))
    .map((period) => {
      const source = planner.sourceNamed(period.target);
      const [start, end] = [period.start, period.end].map(secondsOf);
      const role = isCalibrator(planner.plan, period.target) ? 'calibrator' : 'target';
      return {
        ...period,
        kind: schedule ? role : 'window',
        seconds: end - start,
        localStart: localTime(start, planner.timeZone),
        lstStart: clockOfHours(planner.siderealTime(start) / HOUR_ANGLE),
        ...planner.icrsPlace(source, start),
        startElevationDeg: planner.elevation(source, start) / DEGREE,
        endElevationDeg: planner.elevation(source, end) / DEGREE,
      };
    });
}

export const formatPlace = ({ raDeg, decDeg }: { raDeg: number; decDeg: number }): string =>
  `${formatSexagesimal(raDeg / 15, ':', 2)} ${decDeg < 0 ? '' : '+'}${formatSexagesimal(decDeg, ':', 1)}`;
