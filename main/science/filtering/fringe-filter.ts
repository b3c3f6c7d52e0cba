import { EARTH_ROTATION, SPEED_OF_LIGHT } from '../constants.ts';
import { range } from '../numerics/indices.ts';
import type { Samples } from './samples.ts';
import { gatherSeries, powerOf, scatterSeries, someSeries, subtractModel, tone } from './series.ts';
import { basisModeller, isUsable, type Modeller, rememberedBasis } from './smooth-part.ts';

export interface FringeFilterSettings {
  /** Hz */
  halfWidth: number;
  eigenvalueCutoff: number;
}

/** The fringe rate of a source at the zenith, in Hz: ν ω b_east cos(latitude) / c. */
export const zenithFringeRate = (east: number, latitude: number, frequency: number): number =>
  (frequency * EARTH_ROTATION * east * Math.cos(latitude)) / SPEED_OF_LIGHT;

/** The first sequence gives way to a constant, so that steady cross-talk goes whatever the cutoff. */
function slowModeller(seconds: Float64Array, settings: FringeFilterSettings): Modeller {
  const { vectors, termCount } = rememberedBasis(
    seconds,
    settings.halfWidth,
    settings.eigenvalueCutoff,
  );
  return basisModeller({
    vectors: vectors.slice().fill(seconds.length ** -0.5, 0, seconds.length),
    termCount,
  });
}

/** The share of its power that a fringe of this rate loses to the filter, with no flags. */
export function fringeLoss(
  seconds: Float64Array,
  rate: number,
  settings: FringeFilterSettings,
): number {
  const { length } = seconds;
  const fringe = { values: tone(seconds, rate), flags: new Uint8Array(length), length };
  return powerOf(slowModeller(seconds, settings)(fringe).model) / length;
}

export interface FringeWork {
  /** The rows of one baseline after another, each in time order. They become the residual. */
  samples: Samples;
  samplesPerRow: number;
  baselines: { firstRow: number; seconds: Float64Array }[];
  settings: FringeFilterSettings;
}

const SAMPLES_PER_BATCH = 2 ** 15;

/**
 * Subtracts what varies slowly from the time series of each channel and polarization. A series
 * with no more samples than the filter has terms is flagged.
 *
 * @returns how many series had samples, and were flagged for having too few
 */
export function fringeFilter(work: FringeWork, checkpoint: () => void): number {
  const { samples, samplesPerRow: stride } = work;
  let sparseCount = 0;
  for (const { firstRow, seconds } of work.baselines) {
    const modeller = slowModeller(seconds, work.settings);
    const [batch, end] = [Math.ceil(SAMPLES_PER_BATCH / seconds.length), (firstRow + 1) * stride];
    for (let first = firstRow * stride; first < end; first += batch) {
      checkpoint();
      const layout = {
        starts: range(first, Math.min(first + batch, end)),
        stride,
        length: seconds.length,
      };
      const series = gatherSeries(samples.data, samples.flags, layout);
      const { model, outcomes } = modeller(series);
      for (const [at, outcome] of outcomes.entries()) {
        if (isUsable(outcome)) continue;
        const { flags } = someSeries(series, at);
        sparseCount += Number(flags.includes(0));
        flags.fill(1);
      }
      subtractModel(series, model);
      scatterSeries(series, samples.data, samples.flags, layout);
    }
  }
  return sparseCount;
}
