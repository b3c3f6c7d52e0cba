import { SECONDS_PER_DAY } from '../constants.ts';
import { ignoreWarnings, InputError, type Warn } from '../errors.ts';
import {
  amplitudeOf,
  groupedBy,
  inOrder,
  isPresent,
  type Measurement,
  MISSING,
  type Sample,
  uvDistanceOf,
  type VlbiObservation,
} from './observation.ts';

/** The steps are taken in the order of these keys. */
export interface Preparation {
  excludeStations?: string[];
  /** A longer pause than this starts a scan. */
  scanGapSeconds?: number;
  /** Over each scan, or over so many seconds within it. */
  average?: 'scan' | number;
  /** In wavelengths. */
  uvMin?: number;
  uvMax?: number;
  /** Of each visibility, against its thermal noise. */
  minSnr?: number;
  /** The noise floor: σ² becomes σ² + (noiseFraction · |I|)² + noiseJy². */
  noiseFraction?: number;
  noiseJy?: number;
}

export interface Scan {
  /** Of the first and last measurements. */
  startJd: number;
  endJd: number;
}

/** eht-imaging's 0.0165 h. */
const SCAN_GAP_SECONDS = 59.4;
const LONGEST_USUAL_SCAN_SECONDS = 1800;

/** The scans, and the index of each measurement's. */
export function findScans(
  { measurements }: VlbiObservation,
  gapSeconds = SCAN_GAP_SECONDS,
): { scans: Scan[]; scanOf: number[] } {
  const scans: Scan[] = [];
  const scanOf = measurements.map(({ timeJd, scanStartJd = timeJd }) => {
    const last = scans.at(-1);
    if (last && (scanStartJd - last.endJd) * SECONDS_PER_DAY <= gapSeconds) last.endJd = timeJd;
    else scans.push({ startJd: timeJd, endJd: timeJd });
    return scans.length - 1;
  });
  return { scans, scanOf };
}

function weightedMean(samples: Sample[]): Sample {
  let [real, imaginary, total] = [0, 0, 0];
  for (const sample of samples.filter(isPresent)) {
    const weight = sample.sigma ** -2;
    real += weight * sample.real;
    imaginary += weight * sample.imaginary;
    total += weight;
  }
  if (total === 0) return MISSING;
  return { real: real / total, imaginary: imaginary / total, sigma: 1 / Math.sqrt(total) };
}

/** The (u, v) takes the weights of the visibility, so that it is where the mean was measured. */
function merged(
  group: Measurement[],
  times: Pick<Measurement, 'timeJd' | 'scanStartJd'>,
): Measurement {
  const intensity = weightedMean(group.map((one) => one.intensity));
  const mean = (valueOf: (one: Measurement) => number): number =>
    group.reduce(
      (sum, one) => sum + valueOf(one) * (intensity.sigma / one.intensity.sigma) ** 2,
      0,
    );
  const middle = group[group.length >> 1];
  return {
    ...middle,
    ...times,
    integrationTime: group.reduce((sum, one) => sum + one.integrationTime, 0),
    u: mean((one) => one.u),
    v: mean((one) => one.v),
    intensity,
    coherency: middle.coherency?.map((_, product) =>
      weightedMean(group.map(({ coherency }) => coherency?.[product] ?? MISSING)),
    ),
  };
}

/** Coherent averages, dated at the middle of their interval so that a scan's baselines close. */
function averaged(
  observation: VlbiObservation,
  { average, scanGapSeconds }: Preparation,
  warn: Warn,
): Measurement[] {
  const { measurements, origin } = observation;
  const { scans, scanOf } = findScans(observation, scanGapSeconds);
  const isLong = ({ startJd, endJd }: Scan): boolean =>
    (endJd - startJd) * SECONDS_PER_DAY > LONGEST_USUAL_SCAN_SECONDS;
  if (average === 'scan' && scans.some(isLong)) {
    warn(`${origin}: a scan lasts over 30 minutes, which smears it. Average by seconds instead.`);
  }
  const seconds = typeof average === 'number' ? average : Infinity;
  const intervals = groupedBy(measurements, ({ timeJd }, index) => {
    // The 10 ms keep a time that lies on a boundary from falling short of it by rounding.
    const elapsed = (timeJd - scans[scanOf[index]].startJd) * SECONDS_PER_DAY + 0.01;
    return `${scanOf[index]} ${Math.floor(elapsed / seconds)}`;
  });
  return intervals.flatMap((indices) => {
    const members = indices.map((index) => measurements[index]);
    const timeJd = (members[0].timeJd + members[members.length - 1].timeJd) / 2;
    const keyOf = (one: Measurement): string =>
      [one.frequency, one.station1, one.station2, one.isAmplitudeOnly, one.triangle].join();
    return groupedBy(members, keyOf).map((group) =>
      merged(
        group.map((index) => members[index]),
        { timeJd, scanStartJd: members[0].scanStartJd ?? scans[scanOf[indices[0]]].startJd },
      ),
    );
  });
}

function withFloor(one: Measurement, { noiseFraction = 0, noiseJy = 0 }: Preparation): Measurement {
  const absolute = one.triangle === undefined ? noiseJy : 0;
  const floor = Math.hypot(noiseFraction * amplitudeOf(one.intensity), absolute);
  const raised = (sample: Sample): Sample => ({
    ...sample,
    sigma: Math.hypot(sample.sigma, floor),
  });
  return { ...one, intensity: raised(one.intensity), coherency: one.coherency?.map(raised) };
}

function withoutStations(observation: VlbiObservation, names: string[], warn: Warn): Measurement[] {
  const known = observation.stations.map(({ name }) => name);
  const excluded = names.map((name) => {
    const index = known.findIndex((other) => other.toLowerCase() === name.toLowerCase());
    if (index < 0) {
      warn(`${observation.origin}: found no station "${name}" to exclude in ${known.join(', ')}.`);
    }
    return index;
  });
  return observation.measurements.filter(
    ({ station1, station2 }) => !excluded.includes(station1) && !excluded.includes(station2),
  );
}

export function prepareObservation(
  observation: VlbiObservation,
  preparation: Preparation,
  warn = ignoreWarnings,
): VlbiObservation {
  const { excludeStations = [], average, uvMin = 0, uvMax = Infinity, minSnr = 0 } = preparation;
  const kept = {
    ...observation,
    measurements: withoutStations(observation, excludeStations, warn),
  };
  const measurements = (average ? inOrder(averaged(kept, preparation, warn)) : kept.measurements)
    .filter((one) => uvDistanceOf(one) >= uvMin && uvDistanceOf(one) <= uvMax)
    .filter(({ intensity }) => amplitudeOf(intensity) >= minSnr * intensity.sigma)
    .map((one) => withFloor(one, preparation));
  if (measurements.length > 0) return { ...observation, measurements };
  const cause = `the cuts leave none of the ${observation.measurements.length} visibilities. Loosen them.`;
  throw new InputError(cause, { file: observation.origin });
}
