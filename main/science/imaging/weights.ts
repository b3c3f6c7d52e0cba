import { densityFloor, type WeightingOptions } from '../planning/weighting.ts';
import type { SampleBatch } from './samples.ts';

/** Spacings are in wavelengths. */
export interface WeightRules extends WeightingOptions {
  uvMin?: number;
  uvMax?: number;
  /** The full width at half maximum, in radians, of a Gaussian that the image is smoothed with. */
  taper?: number;
  /** The spacing at which an inverted Gaussian has risen to half. */
  innerTaper?: number;
}

/** A taper is cut off where it has fallen to this. */
const TAPER_FLOOR = 1e-8;

/** The a in exp(−a r²), which is the transform of the taper's Gaussian. */
const taperRate = (width = 0): number => (Math.PI * width) ** 2 / (4 * Math.LN2);

export const longestKept = ({ uvMax = Infinity, taper }: WeightRules): number =>
  Math.min(uvMax, Math.sqrt(-Math.log(TAPER_FLOOR) / taperRate(taper)));

/** Replaces the weight of each sample that has any, given its u and v. */
function reweigh(
  { uvw, frequencies, weights, channelCount }: SampleBatch,
  change: (weight: number, u: number, v: number) => number,
): void {
  for (let row = 0, at = 0; at < weights.length; row++) {
    const [u, v] = [uvw[3 * row], uvw[3 * row + 1]];
    for (let channel = 0; channel < channelCount; channel++, at++) {
      const frequency = frequencies[channel];
      if (weights[at] > 0) weights[at] = change(weights[at], u * frequency, v * frequency);
    }
  }
}

export function keepSpacings(batch: SampleBatch, rules: WeightRules): void {
  const [least, most] = [(rules.uvMin ?? 0) ** 2, longestKept(rules) ** 2];
  if (least === 0 && most === Infinity) return;
  reweigh(batch, (weight, u, v) => (u * u + v * v < least || u * u + v * v > most ? 0 : weight));
}

export function applyTapers(batch: SampleBatch, { taper, innerTaper }: WeightRules): void {
  if (!taper && !innerTaper) return;
  const [outer, inner] = [taperRate(taper), innerTaper && Math.LN2 / innerTaper ** 2];
  reweigh(batch, (weight, u, v) => {
    const square = u * u + v * v;
    return weight * Math.exp(-outer * square) * (inner ? -Math.expm1(-inner * square) : 1);
  });
}

/** The natural weight W in each uv cell of an image, counting mirror images. Four meet at the origin. */
export class Density {
  readonly #cells: Float64Array;
  readonly #cellOf: (u: number, v: number) => number;
  #floor = 0;

  /** The samples must lie within the image's uv plane. */
  constructor(size: number, cell: number) {
    const half = (size >> 1) + 1;
    const [side, scale] = [2 * half, size * cell];
    this.#cells = new Float64Array(side * side);
    this.#cellOf = (u, v) => Math.trunc(v * scale + half) * side + Math.trunc(u * scale + half);
  }

  add(batch: SampleBatch): void {
    const [cells, cellOf] = [this.#cells, this.#cellOf];
    reweigh(batch, (weight, u, v) => {
      cells[cellOf(u, v)] += weight;
      return weight;
    });
  }

  /** Once every batch is added. */
  complete(options: WeightingOptions): void {
    const cells = this.#cells;
    let [total, squares] = [0, 0];
    for (let at = 0, mirrored = cells.length - 1; at < mirrored; at++, mirrored--) {
      const both = cells[at] + cells[mirrored];
      cells[at] = cells[mirrored] = both;
      total += both;
      squares += both * both;
    }
    this.#floor = densityFloor(options, squares / total);
  }

  /** Uniform: w / W. Briggs (1995): w / (1 / f² + W). */
  apply(batch: SampleBatch): void {
    const [cells, cellOf, floor] = [this.#cells, this.#cellOf, this.#floor];
    reweigh(batch, (weight, u, v) => weight / (floor + cells[cellOf(u, v)]));
  }
}
