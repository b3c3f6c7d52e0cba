import type { Vector3 } from '../numerics/vectors.ts';
import { TIME_TOLERANCE_DAYS } from '../astrometry/time.ts';
import type { Mount } from '../telescopes/telescope.ts';

// VLBI data follow AIPS and the EHT, whose baselines are the reverse of a `VisibilityDataset`'s:
// (u, v) = position(station1) − position(station2), and V = ∫ I exp(+2πi(ux + vy)).

export interface Station {
  name: string;
  /** ITRF, from the Earth's centre. */
  position?: Vector3;
  /** System equivalent flux density. */
  sefd?: number;
  feeds: 'circular' | 'linear';
  mount?: Mount;
  /** How far the first feed is turned from the mount's axis. */
  feedOffset?: number;
}

/** A visibility with the noise of each of its two parts. A missing one has infinite noise. */
export interface Sample {
  real: number;
  imaginary: number;
  sigma: number;
}

export const MISSING: Sample = { real: 0, imaginary: 0, sigma: Infinity };

/** One baseline at one time and frequency. */
export interface Measurement {
  timeJd: number;
  integrationTime: number;
  frequency: number;
  /** Indices into the observation's stations. */
  station1: number;
  station2: number;
  /** In wavelengths. */
  u: number;
  v: number;
  /** Stokes I. */
  intensity: Sample;
  /** The coherency matrix by rows: RR, RL, LR, LL, or XX, XY, YX, YY. */
  coherency?: Sample[];
  /** Each station's feed rotation, where the file gives it. */
  feedAngles?: [number, number];
  /** Of an average: when its scan began, which the pauses between averages no longer tell. */
  scanStartJd?: number;
  /** From a table of amplitudes, so that its phase means nothing. */
  isAmplitudeOnly?: boolean;
  /** From a table of closure phases: only the three phases of this triangle together have meaning. */
  triangle?: number;
}

/** Where the source stood at one moment, from which feed rotation follows. */
export interface Sighting {
  timeJd: number;
  greenwichHourAngle: number;
  declination: number;
}

/** Plain, cloneable data. Measurements are in order of time, frequency and stations. */
export interface VlbiObservation {
  /** The files, as messages name them. */
  origin: string;
  source: string;
  /** ICRS. */
  direction?: { ra: number; dec: number };
  sighting?: Sighting;
  stations: Station[];
  measurements: Measurement[];
}

export const amplitudeOf = ({ real, imaginary }: Sample): number => Math.hypot(real, imaginary);
export const phaseOf = ({ real, imaginary }: Sample): number => Math.atan2(imaginary, real);
export const isPresent = ({ sigma }: Sample): boolean => sigma < Infinity;
export const uvDistanceOf = ({ u, v }: Measurement): number => Math.hypot(u, v);

/** √(|V|² − σ²), or zero. */
export const debiasedAmplitudeOf = (sample: Sample): number =>
  Math.sqrt(Math.max(0, amplitudeOf(sample) ** 2 - sample.sigma ** 2));

export function polarSample(amplitude: number, phase: number, sigma: number): Sample {
  return { real: amplitude * Math.cos(phase), imaginary: amplitude * Math.sin(phase), sigma };
}

export const conjugate = (sample: Sample): Sample => ({ ...sample, imaginary: -sample.imaginary });

/** I is the mean of the parallel hands, or the one that is present. */
export function intensityOf([first, , , second]: Sample[]): Sample {
  if (!isPresent(first) || !isPresent(second)) return isPresent(first) ? first : second;
  return {
    real: (first.real + second.real) / 2,
    imaginary: (first.imaginary + second.imaginary) / 2,
    sigma: Math.hypot(first.sigma, second.sigma) / 2,
  };
}

/** RR = I + V, RL = Q + iU, LR = Q − iU, LL = I − V. */
export function circularFromStokes([i, q, u, v]: Sample[]): Sample[] {
  const sum = (first: Sample, real: number, imaginary: number, sigma: number): Sample => ({
    real: first.real + real,
    imaginary: first.imaginary + imaginary,
    sigma: Math.hypot(first.sigma, sigma),
  });
  const parallelSigma = isPresent(v) ? v.sigma : i.sigma;
  return [
    sum(i, v.real, v.imaginary, parallelSigma),
    sum(q, -u.imaginary, u.real, u.sigma),
    sum(q, u.imaginary, -u.real, u.sigma),
    sum(i, -v.real, -v.imaginary, parallelSigma),
  ];
}

function reversed(measurement: Measurement): Measurement {
  const { station1, station2, u, v, intensity, coherency, feedAngles } = measurement;
  return {
    ...measurement,
    station1: station2,
    station2: station1,
    u: -u,
    v: -v,
    intensity: conjugate(intensity),
    coherency: coherency && [0, 2, 1, 3].map((index) => conjugate(coherency[index])),
    feedAngles: feedAngles && [feedAngles[1], feedAngles[0]],
  };
}

/** Sorts, with the lower station first and times that differ only by rounding made equal. */
export function inOrder(measurements: Measurement[]): Measurement[] {
  let timeJd = -Infinity;
  return measurements
    .toSorted((a, b) => a.timeJd - b.timeJd)
    .map((one) => {
      if (one.timeJd - timeJd > TIME_TOLERANCE_DAYS) timeJd = one.timeJd;
      return { ...(one.station1 < one.station2 ? one : reversed(one)), timeJd };
    })
    .sort(
      (a, b) =>
        a.timeJd - b.timeJd ||
        a.frequency - b.frequency ||
        (a.triangle ?? -1) - (b.triangle ?? -1) ||
        a.station1 - b.station1 ||
        a.station2 - b.station2,
    );
}

/** Several bands or days as one observation. Stations are matched by name. */
export function joinObservations(parts: VlbiObservation[]): VlbiObservation {
  const stations: Station[] = [];
  let triangleCount = 0;
  const measurements = parts.flatMap((part) => {
    const indices = part.stations.map((station) => stationIndex(stations, station));
    const firstTriangle = triangleCount;
    triangleCount += part.measurements.length;
    return part.measurements.map((one) => ({
      ...one,
      station1: indices[one.station1],
      station2: indices[one.station2],
      triangle: one.triangle === undefined ? undefined : firstTriangle + one.triangle,
    }));
  });
  const { direction, sighting } = parts.find((part) => part.sighting) ?? parts[0];
  const origin = parts.map((part) => part.origin).join(', ');
  const { source } = parts[0];
  return { origin, source, direction, sighting, stations, measurements: inOrder(measurements) };
}

/** The index of the station of that name, which is added if it is new. */
export function stationIndex(stations: Station[], station: Station): number {
  const index = stations.findIndex(({ name }) => name === station.name);
  return index >= 0 ? index : stations.push(station) - 1;
}

/** The names of the stations that have data. */
export function stationsWithData({ stations, measurements }: VlbiObservation): string[] {
  const used = new Set(measurements.flatMap(({ station1, station2 }) => [station1, station2]));
  return stations.filter((_, index) => used.has(index)).map(({ name }) => name);
}

/** The finest fringe spacing: the inverse of the longest baseline. */
export function resolutionOf({ measurements }: VlbiObservation): number {
  return 1 / measurements.reduce((longest, one) => Math.max(longest, uvDistanceOf(one)), 0);
}

/** The indices of the measurements that share each key, in order of first appearance. */
export function groupedBy<Item>(
  items: Item[],
  keyOf: (item: Item, index: number) => string,
): number[][] {
  const groups = new Map<string, number[]>();
  items.forEach((item, index) => {
    const key = keyOf(item, index);
    const group = groups.get(key);
    if (group) group.push(index);
    else groups.set(key, [index]);
  });
  return [...groups.values()];
}

/** The indices of the measurements made together: at one time, in one band. */
export function snapshotsOf({ measurements }: VlbiObservation): number[][] {
  return groupedBy(measurements, (one) => `${one.timeJd} ${one.frequency} ${one.triangle}`);
}
