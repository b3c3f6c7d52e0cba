import { InputError } from '../errors.ts';
import { nearestTurn } from '../numerics/turns.ts';
import {
  amplitudeOf,
  debiasedAmplitudeOf,
  type Measurement,
  phaseOf,
  snapshotsOf,
  type VlbiObservation,
} from './observation.ts';

export type ClosureKind = 'closurePhases' | 'logClosureAmplitudes';

/** Of stations 1, 2, 3: arg(V₁₂ V₂₃ V₃₁). Of stations 1, 2, 3, 4: ln |V₁₂ V₃₄ / (V₁₄ V₂₃)|. */
export interface Closure {
  stations: number[];
  /** Indices of measurements, and the sign with which each one's phase or log amplitude counts. */
  legs: number[];
  signs: number[];
  value: number;
  /** In the limit of high signal to noise: √Σ (σ / |V|)². */
  sigma: number;
}

export interface ClosureOptions {
  /** `minimal`, the default, gives the best-measured independent set; `all` every one. */
  set?: 'minimal' | 'all';
  /** Treats log amplitudes as eht-imaging does by default. */
  debias?: boolean;
}

/** The quadrangles of 64 stations number two million. */
const MOST_STATIONS = 64;

/** Of the phase or the log amplitude, in the limit of high signal to noise. */
export const varianceOf = ({ intensity }: Measurement): number =>
  (intensity.sigma / amplitudeOf(intensity)) ** 2;

function* loopsOf(stations: number[], kind: ClosureKind): Generator<number[]> {
  for (const [i, a] of stations.entries()) {
    for (let j = i + 1; j < stations.length; j++) {
      for (let k = j + 1; k < stations.length; k++) {
        const [b, c] = [stations[j], stations[k]];
        if (kind === 'closurePhases') yield [a, b, c];
        else {
          for (const d of stations.slice(k + 1))
            yield* [
              [a, b, c, d],
              [a, c, b, d],
              [a, b, d, c],
            ];
        }
      }
    }
  }
}

function everyClosure(observation: VlbiObservation, rows: number[], kind: ClosureKind): Closure[] {
  const { measurements, stations: known, origin } = observation;
  const keyOf = (a: number, b: number): number => Math.min(a, b) * known.length + Math.max(a, b);
  const rowOf = new Map<number, number>();
  const present = new Set<number>();
  // Where a baseline is repeated, the best measured stays.
  const byVariance = (a: number, b: number): number =>
    varianceOf(measurements[b]) - varianceOf(measurements[a]);
  for (const row of rows.toSorted(byVariance)) {
    const { station1, station2 } = measurements[row];
    rowOf.set(keyOf(station1, station2), row);
    present.add(station1).add(station2);
  }
  if (present.size > MOST_STATIONS) {
    const cause = `expected at most ${MOST_STATIONS} stations at once for closures, found ${present.size}. Exclude some.`;
    throw new InputError(cause, { file: origin });
  }
  const closures: Closure[] = [];
  const sorted = [...present].sort((a, b) => a - b);
  for (const stations of loopsOf(sorted, kind)) {
    const next = (side: number): number => stations[(side + 1) % stations.length];
    const legs = stations.map((station, side) => rowOf.get(keyOf(station, next(side))) ?? -1);
    if (legs.includes(-1)) continue;
    const isPhase = kind === 'closurePhases';
    const signs = isPhase ? [1, 1, -1] : [1, -1, 1, -1];
    let [sum, variance] = [0, 0];
    legs.forEach((row, side) => {
      const { intensity } = measurements[row];
      sum += signs[side] * (isPhase ? phaseOf(intensity) : Math.log(amplitudeOf(intensity)));
      variance += varianceOf(measurements[row]);
    });
    const value = isPhase ? nearestTurn(sum) : sum;
    closures.push({ stations, legs, signs, value, sigma: Math.sqrt(variance) });
  }
  return closures;
}

/**
 * Takes closures from the least noisy on, and keeps each that those before do not imply. The test
 * is against a basis of the baseline patterns to which every closure kept so far is blind.
 */
function independent(closures: Closure[], rows: number[]): Closure[] {
  const position = new Map(rows.map((row, index) => [row, index]));
  const unseen = rows.map((_, index) => Float64Array.from(rows, (__, at) => Number(at === index)));
  const kept = new Set<Closure>();
  for (const closure of closures.toSorted((a, b) => a.sigma - b.sigma)) {
    const places = closure.legs.map((row) => position.get(row) ?? 0);
    const response = (pattern: Float64Array): number =>
      places.reduce((sum, place, side) => sum + closure.signs[side] * pattern[place], 0);
    const seen = unseen.findIndex((pattern) => Math.abs(response(pattern)) > 1e-6);
    if (seen < 0) continue;
    const [pivot] = unseen.splice(seen, 1);
    for (const pattern of unseen) {
      const factor = response(pattern) / response(pivot);
      if (factor !== 0) pivot.forEach((value, at) => (pattern[at] -= factor * value));
    }
    kept.add(closure);
  }
  return closures.filter((closure) => kept.has(closure));
}

/** Each |V| becomes p = √(|V|² − σ²), or σ where |V| is below that, and counts as ln p + σ²/2p². */
function debiased({ measurements }: VlbiObservation, closure: Closure): Closure {
  let [value, variance] = [0, 0];
  closure.legs.forEach((row, side) => {
    const { intensity } = measurements[row];
    const amplitude = debiasedAmplitudeOf(intensity) || intensity.sigma;
    const share = (intensity.sigma / amplitude) ** 2;
    value += closure.signs[side] * (Math.log(amplitude) + share / 2);
    variance += share;
  });
  return { ...closure, value, sigma: Math.sqrt(variance) };
}

/** The closures of each snapshot that has any. Those of different snapshots are independent. */
export function closuresOf(
  observation: VlbiObservation,
  kind: ClosureKind,
  { set = 'minimal', debias = false }: ClosureOptions = {},
): Closure[][] {
  const isUsable = (row: number): boolean => {
    const one = observation.measurements[row];
    const isMeasured = kind === 'closurePhases' ? !one.isAmplitudeOnly : one.triangle === undefined;
    return isMeasured && Number.isFinite(varianceOf(one));
  };
  return snapshotsOf(observation)
    .map((snapshot) => {
      const rows = snapshot.filter(isUsable);
      const closures = everyClosure(observation, rows, kind);
      const chosen = set === 'all' ? closures : independent(closures, rows);
      if (!debias || kind === 'closurePhases') return chosen;
      return chosen.map((closure) => debiased(observation, closure));
    })
    .filter((closures) => closures.length > 0);
}

/** D Σ Dᵀ, with D the closures' signs and Σ the baselines' (σ / |V|)² (Blackburn et al. 2020). */
export function closureCovariance(
  { measurements }: VlbiObservation,
  closures: Closure[],
): number[][] {
  return closures.map((first) =>
    closures.map((second) =>
      first.legs.reduce((sum, row, side) => {
        const shared = second.legs.indexOf(row);
        if (shared < 0) return sum;
        return sum + first.signs[side] * second.signs[shared] * varianceOf(measurements[row]);
      }, 0),
    ),
  );
}

/** Why an observation has no closures of a kind, and what to do. */
export function whyNoClosures(observation: VlbiObservation, kind: ClosureKind): string {
  const { measurements, stations } = observation;
  const [name, needed, shape] =
    kind === 'closurePhases'
      ? ['closure phases', 3, 'triangle']
      : ['log closure amplitudes', 4, 'quadrangle'];
  const largest = snapshotsOf(observation)
    .map((rows) => rows.flatMap((row) => [measurements[row].station1, measurements[row].station2]))
    .map((indices) => [...new Set(indices)].map((index) => stations[index].name))
    .reduce((most, names) => (names.length > most.length ? names : most), []);
  const found =
    largest.length < needed
      ? `at most ${largest.length} (${largest.join(', ')})`
      : `no complete ${shape} of measured ${kind === 'closurePhases' ? 'phases' : 'amplitudes'}`;
  return `${name} need ${needed} stations observing together, found ${found}. Loosen any cuts, or use visibilities or amplitudes.`;
}
