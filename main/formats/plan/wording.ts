// A plan's figures in words, for the terminal and the sheet alike.

import type { TargetResult } from '../../science/planning/evaluation.ts';
import type { Performance } from '../../science/planning/performance.ts';

export type Fact = [label: string, value: string];

/** To three figures, in the largest unit that leaves a number from one up. */
function scaled(value: number, units: [factor: number, name: string][]): string {
  const [factor, name] = units.findLast(([least]) => value >= least) ?? units[0];
  return `${Number((value / factor).toPrecision(3))}${name}`;
}

export const formatArcsec = (arcsec: number): string =>
  scaled(arcsec, [
    [1e-6, ' µas'],
    [1e-3, ' mas'],
    [1, '″'],
    [60, '′'],
    [3600, '°'],
  ]);

const formatFlux = (janskys: number): string =>
  scaled(janskys, [
    [1e-9, ' nJy'],
    [1e-6, ' µJy'],
    [1e-3, ' mJy'],
    [1, ' Jy'],
  ]);

const percent = (fraction: number): string => `${(100 * fraction).toFixed(1)} %`.replace('-', '−');

/** As `2027-03-01 16:00:00`. */
export const formatInstant = (iso: string): string => iso.slice(0, 19).replace('T', ' ');

export function formatHours(seconds: number): string {
  if (seconds < 59.5) return `${Number(seconds.toPrecision(2))} s`;
  const minutes = Math.round(seconds / 60);
  const parts = [
    minutes >= 60 && `${Math.floor(minutes / 60)} h`,
    minutes % 60 > 0 && `${minutes % 60} min`,
  ];
  return parts.filter(Boolean).join(' ');
}

export function passageFacts(target: TargetResult): Fact[] {
  const { course, rise, transit, set, transitElevationDeg, observableSeconds, obstacle } = target;
  const facts: (Fact | null | false)[] = [
    course !== 'rises-and-sets' && [
      'Horizon',
      course === 'never-sets' ? 'Never sets' : 'Never rises',
    ],
    rise !== null && ['Rises', formatInstant(rise)],
    ['Transits', `${formatInstant(transit)}, at ${transitElevationDeg.toFixed(1)}°`],
    set !== null && ['Sets', formatInstant(set)],
    ['Observable', obstacle ?? formatHours(observableSeconds)],
  ];
  return facts.filter((fact) => Array.isArray(fact));
}

function noiseFacts({ noiseJy, channelNoiseJy, wantedNoiseSeconds }: Performance): Fact[] {
  if (noiseJy === null || channelNoiseJy === null) return [];
  const noise: Fact = [
    'Noise',
    `${formatFlux(noiseJy)}/beam; ${formatFlux(channelNoiseJy)} in a channel`,
  ];
  return wantedNoiseSeconds === null
    ? [noise]
    : [noise, ['Wanted noise', `after ${formatHours(wantedNoiseSeconds)}`]];
}

export function performanceFacts({ performance, calibrators }: TargetResult): Fact[] {
  if (!performance) return [];
  const { beam, bandwidthSmearing, timeSmearing, confusionJy } = performance;
  const nearby = calibrators
    .slice(0, 3)
    .map(({ name, separationDeg }) => `${name} (${separationDeg.toFixed(1)}°)`);
  return [
    ['On source', formatHours(performance.onSourceSeconds)],
    [
      'Beam',
      `${formatArcsec(beam.majorArcsec)} × ${formatArcsec(beam.minorArcsec)} at ${Math.round(beam.positionAngleDeg)}°`,
    ],
    ['Sidelobes', `${percent(beam.deepestSidelobe)} to ${percent(beam.peakSidelobe)}`],
    ['Largest scale', formatArcsec(performance.largestScaleArcsec)],
    ...noiseFacts(performance),
    ['Confusion', confusionJy < 1e-9 ? 'Negligible' : `${formatFlux(confusionJy)}/beam`],
    [
      'Smearing',
      `${percent(bandwidthSmearing)} by bandwidth and ${percent(timeSmearing)} by time, at half power`,
    ],
    ['Calibrators', nearby.join(', ')],
  ];
}
