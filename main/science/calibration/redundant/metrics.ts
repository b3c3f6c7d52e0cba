import { median, medianAndSpread } from '../../numerics/medians.ts';
import { medianAngle } from './angles.ts';
import type { FirstcalOutcome } from './firstcal.ts';
import { type Omnical, SOLUTION } from './omnical.ts';

/** What is remembered of one time and polarization. Arrays are [antenna], with NaN for unknown. */
export interface TimeMetrics extends FirstcalOutcome {
  /** Medians over the channels of χ² per degree of freedom: the array's, and each antenna's. */
  totalChiSquared: number;
  chiSquared: Float64Array;
  /** The robust scatter over the channels of omnical's phase about firstcal's. */
  phaseScatter: Float64Array;
  solvedChannels: Float64Array;
}

export function timeMetrics(
  { hasData, isSilent, firstcal }: FirstcalOutcome,
  { solutions, chiSquared }: Omit<Omnical, 'tally'>,
): TimeMetrics {
  const spectrum = new Float64Array(chiSquared.length);
  const measure = (part: number, reduce: (values: Float64Array) => number): Float64Array =>
    Float64Array.from(hasData, (_, antenna) => {
      let count = 0;
      for (let channel = 0; channel < spectrum.length; channel++) {
        const value = solutions[SOLUTION.length * (channel * hasData.length + antenna) + part];
        if (!Number.isNaN(value)) spectrum[count++] = value;
      }
      return reduce(spectrum.subarray(0, count));
    });
  return {
    hasData,
    isSilent,
    firstcal,
    totalChiSquared: median(chiSquared),
    chiSquared: measure(SOLUTION.chiSquared, median),
    phaseScatter: measure(SOLUTION.phase, (phases) => medianAndSpread(phases).spread),
    solvedChannels: measure(SOLUTION.real, ({ length }) => length),
  };
}

/** One antenna over all times, in seconds and radians, with NaN for unknown. */
export interface AntennaMetrics {
  hasData: boolean;
  isSilent: boolean;
  solvedCount: number;
  delays: number[];
  delay: number;
  delayScatter: number;
  offset: number;
  isRotated: boolean;
  chiSquaredByTime: number[];
  chiSquared: number;
  /** The modified z-score of `chiSquared` among the antennas. */
  zScore: number;
  phaseScatter: number;
}

export function antennaMetrics(times: TimeMetrics[]): AntennaMetrics[] {
  const antennas = Array.from(times[0].hasData, (_, antenna) => {
    const series = (pick: (time: TimeMetrics) => Float64Array | undefined): number[] =>
      times.map((time) => pick(time)?.[antenna] ?? NaN);
    const delays = series(({ firstcal }) => firstcal?.delays);
    const { centre, spread } = medianAndSpread(delays);
    const chiSquaredByTime = series(({ chiSquared }) => chiSquared);
    return {
      hasData: times.some(({ hasData }) => hasData[antenna]),
      isSilent: times.some(({ isSilent }) => isSilent[antenna]),
      solvedCount: series(({ solvedChannels }) => solvedChannels).reduce((a, b) => a + b),
      delays,
      delay: centre,
      delayScatter: spread,
      offset: medianAngle(series(({ firstcal }) => firstcal?.offsets).filter(Number.isFinite)),
      isRotated: median(series(({ firstcal }) => firstcal?.rotations)) > 0.5,
      chiSquaredByTime,
      chiSquared: median(chiSquaredByTime),
      phaseScatter: median(series(({ phaseScatter }) => phaseScatter)),
    };
  });
  const { centre, spread } = medianAndSpread(antennas.map(({ chiSquared }) => chiSquared));
  return antennas.map((antenna) => ({
    ...antenna,
    zScore: (antenna.chiSquared - centre) / spread,
  }));
}

/** With many samples the antennas' medians are so alike that a harmless excess scores highly. */
const LEAST_EXCESS = 0.3;
/** Antennas equally misplaced differ in χ², as their baselines see different skies. */
const MISPLACEMENT_MARGIN = 3;

/**
 * The places of the antennas to drop next. A bad antenna raises its partners' χ² too, so those far
 * behind the worst wait for the next solve.
 *
 * @param floor a χ² that is no worse than noise or rounding
 * @param misplaced [antenna], the most χ² that its known distance from the grid could give
 */
export function outliersOf(
  antennas: AntennaMetrics[],
  sigma: number,
  floor: number,
  misplaced: number[],
): number[] {
  const usual = median(antennas.map(({ chiSquared }) => chiSquared));
  // A narrow beam gives far less than that most, so the usual antenna's χ² sets the scale.
  const reached = Math.min(1, (MISPLACEMENT_MARGIN * usual) / median(misplaced)) || 0;
  const excesses = antennas.map(({ chiSquared, zScore }, place) => {
    const least = (1 + LEAST_EXCESS) * Math.max(usual, floor, reached * misplaced[place]);
    return zScore >= sigma && chiSquared > least ? chiSquared - usual : 0;
  });
  const worst = Math.max(...excesses);
  return excesses.flatMap((excess, place) => (excess > worst / 2 ? [place] : []));
}
