import { filtering } from '../../../native/filtering.ts';
import { InputError } from '../errors.ts';
import { type Basis, dpssBasis } from '../numerics/dpss.ts';
import { type EvenGrid, evenGridOf } from '../numerics/even-grid.ts';
import { isConsecutive } from '../numerics/indices.ts';
import { type Taper, taperOf } from '../numerics/tapers.ts';
import { type Series, seriesCount, someSeries, unflaggedCount } from './series.ts';

export interface CleanSettings {
  taper: Taper;
  taperAlpha: number;
  tolerance: number;
  loopGain: number;
  maxIterations: number;
  /** A series with less than this mean weight, flags and taper together, is not modelled. */
  leastWeight: number;
}

export const CLEAN_DEFAULTS = {
  taper: 'tukey',
  tolerance: 1e-9,
  loopGain: 0.1,
  maxIterations: 100_000,
  leastWeight: 0.1,
} as const;

/** `sparse`: too few samples are unflagged. `unresolved`: the band holds all that the samples can. */
export type Outcome = 'modelled' | 'unconverged' | 'sparse' | 'unresolved';

/** The part of each series within a band about zero, gaps included. */
export interface SmoothPart {
  model: Float64Array;
  outcomes: Outcome[];
}

export type Modeller = (series: Series) => SmoothPart;

export const isUsable = (outcome: Outcome): boolean =>
  outcome === 'modelled' || outcome === 'unconverged';

const eachSeries = <Result>(
  series: Series,
  of: (flags: Uint8Array, at: number) => Result,
): Result[] =>
  Array.from({ length: seriesCount(series) }, (_, at) => of(someSeries(series, at).flags, at));

const keepWhole: Modeller = (series) => ({
  model: series.values.slice(),
  outcomes: eachSeries(series, () => 'unresolved'),
});

/** CLEAN's grid of channels. A lone channel has none. */
export function channelGrid(frequencies: Float64Array): EvenGrid | undefined {
  const grid = evenGridOf(frequencies);
  if (grid || frequencies.length < 2) return grid;
  throw new InputError(
    'CLEAN needs evenly spaced channels in each spectral window, and these are uneven. Use --method dpss.',
  );
}

/** Runs a modeller of the whole grid on series that may descend or have holes. */
function throughGrid({ places, length }: EvenGrid, modeller: Modeller): Modeller {
  if (isConsecutive(places)) return modeller;
  return (series) => {
    const slots = new Int32Array(series.flags.length).map(
      (_, at) => Math.floor(at / places.length) * length + places[at % places.length],
    );
    const flags = new Uint8Array(seriesCount(series) * length).fill(1);
    const values = new Float64Array(2 * flags.length);
    slots.forEach((slot, at) => {
      flags[slot] = series.flags[at];
      values[2 * slot] = series.values[2 * at];
      values[2 * slot + 1] = series.values[2 * at + 1];
    });
    const { model, outcomes } = modeller({ values, flags, length });
    return { model: series.values.map((_, at) => model[2 * slots[at >> 1] + (at & 1)]), outcomes };
  };
}

function meanWeight(flags: Uint8Array, taper: Float64Array): number {
  let sum = 0;
  for (let at = 0; at < flags.length; at++) if (!flags[at]) sum += taper[at];
  return sum / flags.length;
}

/** Gives CLEAN for any half-width in seconds, which is rounded to the nearest delay bin. */
export function cleanModellers(
  frequencies: Float64Array,
  settings: CleanSettings,
): (halfWidth: number) => Modeller {
  const grid = channelGrid(frequencies);
  if (!grid) return () => keepWhole;
  const taper = taperOf(settings.taper, grid.length, settings.taperAlpha);
  const { loopGain, tolerance, maxIterations, leastWeight } = settings;
  return (halfWidth) => {
    const halfBins = Math.round(halfWidth * grid.step * grid.length);
    if (2 * halfBins + 1 >= grid.length || grid.length < 3) return keepWhole;
    const limits = { halfBins, loopGain, tolerance, maxIterations };
    return throughGrid(grid, (series) => {
      const [model, failed] = [series.values.slice(), new Uint8Array(seriesCount(series))];
      filtering().cleanSeries(model, series.flags, taper, limits, failed);
      const outcomes = eachSeries(series, (flags, at): Outcome => {
        const weight = meanWeight(flags, taper);
        if (weight < leastWeight || weight === 0) return 'sparse';
        return failed[at] ? 'unconverged' : 'modelled';
      });
      return { model, outcomes };
    });
  };
}

/** A least-squares fit of a basis to the unflagged samples. */
export function basisModeller({ vectors, termCount }: Basis, leastWeight = 0): Modeller {
  return (series) => {
    if (termCount >= series.length) return keepWhole(series);
    const model = series.values.slice();
    filtering().fitSeries(model, series.flags, vectors, series.length);
    const outcomes = eachSeries(series, (flags): Outcome => {
      const count = unflaggedCount(flags);
      return count <= termCount || count < leastWeight * flags.length ? 'sparse' : 'modelled';
    });
    return { model, outcomes };
  };
}

const KEPT_VALUES = 2 ** 22;
const kept = new Map<string, { positions: Float64Array; basis: Basis }>();
let keptValues = 0;

/** {@link dpssBasis}, remembering the latest, since block after block asks for the same ones. */
export function rememberedBasis(positions: Float64Array, halfWidth: number, cutoff: number): Basis {
  const key = [positions[0], positions.length, halfWidth, cutoff].join();
  const known = kept.get(key);
  if (known?.positions.every((position, at) => position === positions[at])) return known.basis;
  const basis = dpssBasis(positions, halfWidth, cutoff);
  keptValues += basis.vectors.length;
  if (keptValues > KEPT_VALUES) {
    kept.clear();
    keptValues = basis.vectors.length;
  }
  kept.set(key, { positions: positions.slice(), basis });
  return basis;
}
