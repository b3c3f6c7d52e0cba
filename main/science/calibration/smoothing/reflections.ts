import {
  centred,
  multiplyBy,
  powerOf,
  type Series,
  tone,
  unflaggedCount,
} from '../../filtering/series.ts';
import { basisModeller, rememberedBasis } from '../../filtering/smooth-part.ts';
import { indicesWhere } from '../../numerics/indices.ts';
import { median } from '../../numerics/medians.ts';
import { delayPower, strongestDelay } from './delay-search.ts';
import { type Echo, misfitOf, type Problem, refine, roughPart, withoutEchoes } from './echo-fit.ts';

export interface EchoSearch {
  /** The delays that belong to the smooth gain, and the least and greatest |τ| of an echo, in seconds. */
  smoothDelay: number;
  delayRange: [number, number];
  mostEchoes: number;
  sigma: number;
}

const EIGENVALUE_CUTOFF = 1e-9;
/** |ε| outside these is the fit's own error, or is no echo. */
const [WEAKEST, STRONGEST] = [1e-4, 0.5];
/** The noise about a delay is judged within this many resolution elements. */
const NEIGHBOURHOOD = 32;
const CANDIDATES = 8;
/** The strongest peaks in what is left that stand clear of the noise about them. */
function candidateDelays(
  problem: Problem,
  echoes: Echo[],
  search: EchoSearch,
): { found: number[]; span: number } {
  const bare = withoutEchoes(problem, echoes);
  const conjugate = problem
    .smooth({ ...problem.spectrum, values: bare })
    .model.map((part, at) => (at % 2 ? -part : part));
  const { delays, power, resolution } = delayPower(
    multiplyBy(roughPart(problem, bare), conjugate),
    problem.offsets,
  );
  const [least, greatest] = search.delayRange;
  const allowed = indicesWhere(delays.length, (at) => {
    const size = problem.isPower ? delays[at] : Math.abs(delays[at]);
    return size >= least && size <= greatest;
  });
  const isClear = (peak: number): boolean => {
    const near = allowed.filter(
      (at) => Math.abs(delays[at] - delays[peak]) < NEIGHBOURHOOD * resolution,
    );
    // The median of an exponential distribution is ln 2 of its mean.
    return (
      power[peak] >
      (search.sigma ** 2 * median(Float64Array.from(near, (at) => power[at]))) / Math.LN2
    );
  };
  const peaks = allowed
    .filter((at) => power[at] > power[at - 1] && power[at] >= power[at + 1])
    .filter((at) => echoes.every(({ delay }) => Math.abs(delay - delays[at]) > resolution))
    .sort((a, b) => power[b] - power[a]);
  const found = [...peaks.subarray(0, 8 * CANDIDATES)].filter(isClear).slice(0, CANDIDATES);
  return { found: found.map((at) => delays[at]), span: 1 / resolution };
}

function problemOf(
  spectrum: Series,
  frequencies: Float64Array,
  isPower: boolean,
  search: EchoSearch,
): Problem {
  const offsets = centred(frequencies);
  const delay = isPower ? 0 : strongestDelay(spectrum.values, frequencies);
  return {
    spectrum: { ...spectrum, values: multiplyBy(spectrum.values.slice(), tone(offsets, -delay)) },
    offsets,
    isPower,
    smooth: basisModeller(rememberedBasis(frequencies, search.smoothDelay, EIGENVALUE_CUTOFF)),
  };
}

function fitEchoes(problem: Problem, search: EchoSearch): Echo[] {
  const isPlausible = ({ real, imaginary, delay }: Echo): boolean =>
    Math.hypot(real, imaginary) > WEAKEST &&
    Math.hypot(real, imaginary) < STRONGEST &&
    Math.abs(delay) >= search.delayRange[0] &&
    Math.abs(delay) <= search.delayRange[1];
  function withOneMore(echoes: Echo[]): Echo[] | undefined {
    const { found, span } = candidateDelays(problem, echoes, search);
    const misfit = misfitOf(problem, echoes);
    for (const delay of found) {
      const trial = refine(problem, [...echoes, { real: 0, imaginary: 0, delay }], span);
      if (trial?.every(isPlausible) && misfitOf(problem, trial) < misfit) return trial;
    }
    return undefined;
  }
  let echoes: Echo[] = [];
  while (echoes.length < search.mostEchoes && unflaggedCount(problem.spectrum.flags) > 1) {
    const more = withOneMore(echoes);
    if (!more) break;
    echoes = more;
  }
  return echoes;
}

/** The echoes in a gain's mean spectrum, g = smooth · (1 + Σ). */
export const echoesInGains = (
  gains: Series,
  frequencies: Float64Array,
  search: EchoSearch,
): Echo[] => fitEchoes(problemOf(gains, frequencies, false, search), search);

/** The echoes in smooth · |1 + Σ|², taken to have positive delays. */
export const echoesInPower = (
  power: Series,
  frequencies: Float64Array,
  search: EchoSearch,
): Echo[] => fitEchoes(problemOf(power, frequencies, true, search), search);

/**
 * The echoes in a mean autocorrelation, smooth · |1 + Σ|². That does not tell the sign of a delay,
 * so it is positive unless the gains clearly prefer the other.
 */
export function echoesInAutocorrelation(
  power: Series,
  gains: Series,
  frequencies: Float64Array,
  search: EchoSearch,
): { echoes: Echo[]; areInGains: boolean } {
  const echoes = echoesInPower(power, frequencies, search);
  const mirrored = echoes.map(({ real, imaginary, delay }) => ({
    real,
    imaginary: -imaginary,
    delay: -delay,
  }));
  const judge = problemOf(gains, frequencies, false, search);
  const [plain, opposite, none] = [echoes, mirrored, []].map((trial) => misfitOf(judge, trial));
  const expected =
    echoes.reduce((sum, echo) => sum + echo.real ** 2 + echo.imaginary ** 2, 0) *
    powerOf(gains.values);
  if (opposite < none && plain - opposite > expected) return { echoes: mirrored, areInGains: true };
  return { echoes, areInGains: plain < none };
}
