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
} from '../../filtering/series.ts';
import type { Modeller } from '../../filtering/smooth-part.ts';
import { choleskySolve } from '../../numerics/cholesky-solve.ts';
import { choleskyFactor } from '../../numerics/cholesky.ts';

/** A term ε exp(2πi (ν − ν₀) τ) of the factor 1 + Σ, with ν₀ the middle of the band. */
export interface Echo {
  real: number;
  imaginary: number;
  delay: number;
}

/** The share of an echo's power that must be unlike any smooth gain. */
const LEAST_DISTINCT = 0.01;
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
export interface Problem {
  spectrum: Series;
  offsets: Float64Array;
  isPower: boolean;
  smooth: Modeller;
}

export function roughPart({ spectrum, smooth }: Problem, values: Float64Array): Float64Array {
  const series = { ...spectrum, values: values.slice() };
  subtractModel(series, smooth(series).model);
  return series.values;
}

export function withoutEchoes(
  { spectrum, offsets, isPower }: Problem,
  echoes: Echo[],
): Float64Array {
  const inverse = reciprocals(echoFactor(echoes, offsets));
  const values = multiplyBy(spectrum.values.slice(), inverse);
  return isPower
    ? multiplyBy(
        values,
        inverse.map((part, at) => (at % 2 ? -part : part)),
      )
    : values;
}

export const misfitOf = (problem: Problem, echoes: Echo[]): number =>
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
export function refine(problem: Problem, start: Echo[], span: number): Echo[] | undefined {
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
      columns.map((column) => innerProduct(column, other)[0]);
    const matrix = columns.flatMap(products);
    // An echo that starts at zero has no derivative by its delay.
    columns.forEach((_, at) => (matrix[at * (columns.length + 1)] += 1e-14 * matrix[0]));
    const factor = choleskyFactor(matrix, columns.length);
    if (!factor) return undefined;
    const step = choleskySolve(factor, Float64Array.from(products(roughPart(problem, bare))));
    echoes = echoes.map(({ real, imaginary, delay }, at) => ({
      real: real + step[3 * at],
      imaginary: imaginary + step[3 * at + 1],
      delay: delay + Math.max(-0.25, Math.min(0.25, step[3 * at + 2])) / span,
    }));
    if (step.every((change) => Math.abs(change) < 1e-5)) break;
  }
  return echoes;
}
