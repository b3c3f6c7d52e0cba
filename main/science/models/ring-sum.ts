// The visibility of an m-ring as one step of the tape. Built from sums and products, it would take
// several times as many passes over the baselines.

import { reducedBessel } from '../numerics/bessel-orders.ts';
import { squaredLength } from './plane.ts';
import {
  addProduct,
  type Complex,
  complexTimes,
  real,
  simplified,
  spread,
} from './tape/arithmetic.ts';
import { commonLength, operation, type Term, termOf, type Value } from './tape/term.ts';

/** One order m: βₘ, and wᵐ at each baseline. */
interface Mode {
  betaRe: Term;
  betaIm: Term;
  powerRe: Term;
  powerIm: Term;
}

/** iᵐ is this sign, times i if m is odd. */
const signOf = (order: number): number => (order % 4 < 2 ? 1 : -1);

/** target += factor · Λₘ Re(βₘ wᵐ) */
function addMode(mode: Mode, factor: number, ratios: Float64Array, target: Float64Array): void {
  const a = factor * mode.betaRe.values[0];
  const b = factor * mode.betaIm.values[0];
  const x = mode.powerRe.values;
  const y = mode.powerIm.values;
  for (let at = 0; at < target.length; at++) target[at] += ratios[at] * (a * x[at] - b * y[at]);
}

/** The pullback of `addMode`. It adds ∂L/∂(z²) to `bySquare`, and returns ∂L/∂factor. */
function pullMode(
  { betaRe, betaIm, powerRe, powerIm }: Mode,
  factor: number,
  ratios: Float64Array,
  nextRatios: Float64Array,
  slopes: Float64Array,
  bySquare: Float64Array,
): number {
  const a = factor * betaRe.values[0];
  const b = factor * betaIm.values[0];
  const x = powerRe.values;
  const y = powerIm.values;
  let alongX = 0;
  let alongY = 0;
  for (let at = 0; at < slopes.length; at++) {
    const weight = slopes[at] * ratios[at];
    alongX += weight * x[at];
    alongY += weight * y[at];
    bySquare[at] -= 0.5 * slopes[at] * nextRatios[at] * (a * x[at] - b * y[at]);
  }
  if (betaRe.step) betaRe.slopes[0] += factor * alongX;
  if (betaIm.step) betaIm.slopes[0] -= factor * alongY;
  if (powerRe.step) addProduct(powerRe.slopes, slopes, ratios, a);
  if (powerIm.step) addProduct(powerIm.slopes, slopes, ratios, -b);
  return betaRe.values[0] * alongX - betaIm.values[0] * alongY;
}

function modesOf(betas: Complex[], w: Complex, length: number): Mode[] {
  let power = real(1);
  return betas.map(({ re, im }) => {
    power = complexTimes(power, w);
    const [powerRe, powerIm] = [power.re, power.im].map((part) => spread(part, length));
    return { betaRe: termOf(re), betaIm: termOf(im), powerRe, powerIm };
  });
}

/** Λ₀ + Σ 2 iᵐ Λₘ Re(βₘ (size · w)ᵐ), with Λₘ = Jₘ(z) / zᵐ and z = size · |w|. */
export function ringSum(size: Value, betas: Complex[], w: Complex): Complex {
  const length = commonLength([w.re, w.im]);
  const scale = termOf(size);
  const reach = spread(squaredLength({ east: w.re, north: w.im }), length);
  const modes = modesOf(betas, w, length);
  const evaluate = reducedBessel(modes.length + 1);
  const [squares, bySquare] = [0, 1].map(() => new Float64Array(length));
  const ratios = Array.from({ length: modes.length + 2 }, () => new Float64Array(length));
  const inputs = modes.flatMap((mode) => [mode.betaRe, mode.betaIm, mode.powerRe, mode.powerIm]);
  const [re, im] = operation([scale, reach, ...inputs], { count: 2, length }, (parts) => ({
    forward() {
      const k = scale.values[0];
      for (let at = 0; at < length; at++) squares[at] = k * k * reach.values[at];
      evaluate(squares, ratios);
      parts[0].values.set(ratios[0]);
      parts[1].values.fill(0);
      for (let m = 1, power = k; m <= modes.length; m++, power *= k) {
        addMode(modes[m - 1], 2 * signOf(m) * power, ratios[m], parts[m % 2].values);
      }
    },
    backward() {
      const k = scale.values[0];
      addProduct(bySquare.fill(0), parts[0].slopes, ratios[1], -0.5);
      let bySize = 0;
      for (let m = 1, lower = 1; m <= modes.length; m++, lower *= k) {
        const factor = 2 * signOf(m) * lower;
        const { slopes } = parts[m % 2];
        const pull = pullMode(modes[m - 1], factor * k, ratios[m], ratios[m + 1], slopes, bySquare);
        bySize += m * factor * pull;
      }
      if (scale.step) {
        scale.slopes[0] += bySize;
        addProduct(scale.slopes, bySquare, reach.values, 2 * k);
      }
      if (reach.step) addProduct(reach.slopes, bySquare, scale.values, k);
    },
  })).map(simplified);
  return { re, im: modes.length > 0 ? im : 0 };
}
