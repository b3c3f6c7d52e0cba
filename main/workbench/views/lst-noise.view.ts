import { NoiseGrowth } from '../../science/lst/noise.ts';
import { centreOf } from '../../science/lst/grid.ts';
import { type BinPlan, coverageOf, placed } from '../../science/lst/plan.ts';
import type { Indices } from '../../science/numerics/indices.ts';
import { binnedTrackSchema, binNight, trackPlan } from './lst/nights.ts';
import { defineView } from './view.ts';

export interface NoiseCurve {
  /** [number of nights − 1]: see `NoiseGrowth`. NaN where there is nothing to difference. */
  betweenNights: number[];
  betweenBins: number[];
  /** The centres of the first and last bins that were used. */
  lstRange: number[];
}

/** Enough for a few per cent, and within a file or two of each night. */
const MOST_BINS = 32;

/** The stretch of bins that the most nights reach. */
function bestCovered(plan: BinPlan): Indices {
  const nights = coverageOf(plan);
  const reached = plan.bins.map(
    (_, place) => nights.filter(({ depths }) => depths[place] > 0).length,
  );
  const scoreOf = (start: number): number =>
    reached.subarray(start, start + MOST_BINS).reduce((sum, count) => sum + count, 0);
  const scores = Array.from(plan.bins, (_, start) => scoreOf(start));
  const best = scores.reduce((first, score, start) => (score > scores[first] ? start : first), 0);
  return plan.bins.subarray(best, best + MOST_BINS);
}

/** The noise of one baseline's mean as nights are added, in order of time. */
export default defineView({
  parameters: binnedTrackSchema,
  async compute(run, request): Promise<NoiseCurve> {
    const whole = trackPlan(run, request);
    const plan = { ...whole, ...placed(bestCovered(whole), whole.binCount) };
    const { bins, binCount, header } = plan;
    const growth = new NoiseGrowth(bins.length, header.channels.frequency.length);
    const lstRange = [bins[0], bins[bins.length - 1]].map((bin) => centreOf(bin, binCount));
    const curve: NoiseCurve = { betweenNights: [], betweenBins: [], lstRange };
    for (const night of plan.groupOfNight.keys()) {
      const own = await binNight(plan, night, run.rephase, request);
      if (!own.flags.includes(0)) continue;
      growth.add(own);
      curve.betweenNights.push(growth.betweenNights());
      curve.betweenBins.push(growth.betweenBins());
    }
    return curve;
  },
});
