import { TURN } from '../../constants.ts';
import {
  centred,
  innerProduct,
  multiplyBy,
  powerOf,
  reciprocals,
  type Series,
  subtractModel,
  tone,
  unflaggedCount,
} from '../../filtering/series.ts';
import { basisModeller, type Modeller, rememberedBasis } from '../../filtering/smooth-part.ts';
import { solveComplex } from '../../numerics/complex-solve.ts';
import { indicesWhere } from '../../numerics/indices.ts';
import { median } from '../../numerics/medians.ts';
import { delayPower, strongestDelay } from './delay-search.ts';

/** A term ε exp(2πi (ν − ν₀) τ) of the factor 1 + Σ, with ν₀ the middle of the band. */
export interface Echo {
  real: number;
  imaginary: number;
  delay: number;
}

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
/** The share of an echo's power that must be unlike any smooth gain. */
const LEAST_DISTINCT = 0.01;
/** The noise about a delay is judged within this many resolution elements. */
const NEIGHBOURHOOD = 32;
const CANDIDATES = 8;
const MOST_STEPS = 12;

export function echoFactor(echoes: Echo[], frequencies: Float64Array): Float64Array {
  const offsets = centred(frequencies);
  const factor = tone(offsets, 0);
  for (const { real, imaginary, delay } of echoes) {
    const term = multiplyBy(tone(offsets, delay), Float64Array.of(real, imaginary));
    term.forEach((part, at) => (factor[at] += part));
  }
  return factor;
}

/** A spectrum to explain as something smooth times the echoes' factor, or its squared modulus. */
interface Problem {
  spectrum: Series;
  offsets: Float64Array;
  isPower: boolean;
  smooth: Modeller;
}

function roughPart({ spectrum, smooth }: Problem, values: Float64Array): Float64Array {
  const series = { ...spectrum, values: values.slice() };
  subtractModel(series, smooth(series).model);
  return series.values;
}

function withoutEchoes({ spectrum, offsets, isPower }: Problem, echoes: Echo[]): Float64Array {
  const inverse = reciprocals(echoFactor(echoes, offsets));
  const values = multiplyBy(spectrum.values.slice(), inverse);
  return isPower
    ? multiplyBy(
        values,
        inverse.map((part, at) => (at % 2 ? -part : part)),
      )
    : values;
}

const misfitOf = (problem: Problem, echoes: Echo[]): number =>
  powerOf(roughPart(problem, withoutEchoes(problem, echoes)));

/** How the spectrum changes with each echo's real part, imaginary part, and delay in turns across the band. */
function derivativesOf(
  problem: Problem,
  echoes: Echo[],
  bare: Float64Array,
  span: number,
): Float64Array[] {
  const { offsets, isPower } = problem;
  const inverse = reciprocals(echoFactor(echoes, offsets));
  return echoes.flatMap(({ real, imaginary, delay }) => {
    const byReal = multiplyBy(tone(offsets, delay), inverse);
    const byImaginary = multiplyBy(byReal.slice(), Float64Array.of(0, 1));
    const byDelay = multiplyBy(byImaginary.slice(), Float64Array.of(real, imaginary)).map(
      (part, at) => (part * TURN * offsets[at >> 1]) / span,
    );
    return [byReal, byImaginary, byDelay].map((ofLog) =>
      multiplyBy(isPower ? ofLog.map((part, at) => (at % 2 ? 0 : 2 * part)) : ofLog, bare),
    );
  });
}

/** Gauss–Newton on every echo at once, with the smooth part projected out. None if one looks smooth. */
function refine(problem: Problem, start: Echo[], span: number): Echo[] | undefined {
  let echoes = start;
  for (let round = 0; round < MOST_STEPS; round++) {
    const bare = withoutEchoes(problem, echoes);
    const whole = derivativesOf(problem, echoes, bare, span);
    const columns = whole.map((column) => roughPart(problem, column));
    if (
      columns.some(
        (column, at) => at % 3 < 2 && powerOf(column) < LEAST_DISTINCT * powerOf(whole[at]),
      )
    )
      return undefined;
    const products = (other: Float64Array): number[] =>
      columns.flatMap((column) => [innerProduct(column, other)[0], 0]);
    const matrix = Float64Array.from(columns.flatMap(products));
    // An echo that starts at zero has no derivative by its delay.
    columns.forEach((_, at) => (matrix[2 * at * (columns.length + 1)] += 1e-14 * matrix[0]));
    const step = solveComplex(matrix, Float64Array.from(products(roughPart(problem, bare))));
    echoes = echoes.map(({ real, imaginary, delay }, at) => ({
      real: real + step[6 * at],
      imaginary: imaginary + step[6 * at + 2],
      delay: delay + Math.max(-0.25, Math.min(0.25, step[6 * at + 4])) / span,
    }));
    if (step.every((change) => Math.abs(change) < 1e-5)) break;
  }
  return echoes;
}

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

/**
 * The echoes in a mean autocorrelation, smooth · |1 + Σ|². That does not tell the sign of a delay,
 * so it is positive unless the gains clearly prefer the other.
 */
export function echoesInAutocorrelation(
  power: Series,
  gains: Series,
  frequencies: Float64Array,
  search: EchoSearch,
): Echo[] {
  const echoes = fitEchoes(problemOf(power, frequencies, true, search), search);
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
  return opposite < none && plain - opposite > expected ? mirrored : echoes;
}
