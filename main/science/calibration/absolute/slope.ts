import { TURN } from '../../constants.ts';
import { choleskySolve } from '../../numerics/cholesky-solve.ts';
import { choleskyFactor } from '../../numerics/cholesky.ts';
import { extent } from '../../numerics/indices.ts';
import { seededRandom } from '../../numerics/random.ts';
import type { Lattice } from './lattice.ts';

export interface SlopeFit {
  /** Φ, in radians a step of the lattice. */
  slope: Float64Array;
  /** S(Φ) */
  height: number;
  iterations: number;
  isConverged: boolean;
}

export interface Stopping {
  /** Radians. */
  convergence: number;
  maxIterations: number;
}

/** Starts to try where the groups are too few, or too scattered, for their neighbours to give one. */
const RESTARTS = 24;
const FEW_GROUPS = 6;

/** A pivot this much smaller than its diagonal is rounding, and its direction is not measured. */
const LEAST_PIVOT = 1e-10;

/** Finds the Φ that maximises S(Φ) = Re Σ z exp(−i Φ·n), over groups with steps n and sums z. */
export class SlopeFitter {
  readonly #steps: Int32Array;
  readonly #dimensions: number;
  readonly #stopping: Stopping;
  /** The longest step along each dimension. */
  readonly #reach: number[];
  /** For each dimension, [group, its sign, another or −1 for the origin, its sign] a step apart. */
  readonly #neighbours: number[][][];
  /** z exp(−i Φ·n) at the last Φ tried. */
  readonly #turned: Float64Array;
  readonly #phasors: Float64Array;

  constructor({ steps, dimensions }: Pick<Lattice, 'steps' | 'dimensions'>, stopping: Stopping) {
    this.#steps = steps;
    this.#dimensions = dimensions;
    this.#stopping = stopping;
    const groups = Array.from({ length: steps.length / dimensions }, (_, group) => [
      ...steps.subarray(group * dimensions, (group + 1) * dimensions),
    ]);
    const axes = Array.from({ length: dimensions }, (_, axis) => axis);
    this.#reach = axes.map((axis) => extent(groups.map((step) => Math.abs(step[axis])))[1]);
    this.#turned = new Float64Array(2 * groups.length);
    this.#phasors = new Float64Array(2 * (2 * Math.max(...this.#reach) + 1));
    const signed = groups.flatMap((step, group) =>
      [1, -1].map((sign) => ({ step: step.map((value) => sign * value), name: [group, sign] })),
    );
    const names = new Map(signed.map(({ step, name }) => [step.join(), name]));
    names.set(axes.map(() => 0).join(), [-1, 1]);
    this.#neighbours = axes.map((axis) =>
      signed.flatMap(({ step, name }) => {
        const before = names.get(step.with(axis, step[axis] - 1).join());
        // Each pair turns up again, negated.
        return before && before[0] <= name[0] ? [[...name, ...before]] : [];
      }),
    );
  }

  /** Gives S(Φ). */
  #turn(sums: Float64Array, slope: Float64Array): number {
    const [turned, phasors, steps] = [this.#turned, this.#phasors, this.#steps];
    turned.set(sums);
    for (let axis = 0; axis < this.#dimensions; axis++) {
      const reach = this.#reach[axis];
      for (let step = 0; step <= reach; step++) {
        phasors[2 * (reach + step)] = phasors[2 * (reach - step)] = Math.cos(slope[axis] * step);
        phasors[2 * (reach - step) + 1] = Math.sin(slope[axis] * step);
        phasors[2 * (reach + step) + 1] = -phasors[2 * (reach - step) + 1];
      }
      for (let at = 0, place = axis; at < turned.length; at += 2, place += this.#dimensions) {
        const cos = phasors[2 * (reach + steps[place])];
        const sin = phasors[2 * (reach + steps[place]) + 1];
        const real = turned[at];
        turned[at] = real * cos - turned[at + 1] * sin;
        turned[at + 1] = real * sin + turned[at + 1] * cos;
      }
    }
    let height = 0;
    for (let at = 0; at < turned.length; at += 2) height += turned[at];
    return height;
  }

  /**
   * Newton's step from the last Φ tried. A cautious one takes |z| for the curvature, which bounds it,
   * so S cannot fall.
   */
  #step(isCautious: boolean): Float64Array | undefined {
    const [turned, steps, order] = [this.#turned, this.#steps, this.#dimensions];
    const [gradient, curvature] = [new Float64Array(order), new Float64Array(order * order)];
    for (let at = 0, first = 0; at < turned.length; at += 2, first += order) {
      const weight = isCautious ? Math.sqrt(turned[at] ** 2 + turned[at + 1] ** 2) : turned[at];
      for (let row = 0; row < order; row++) {
        gradient[row] += steps[first + row] * turned[at + 1];
        for (let column = 0; column <= row; column++) {
          curvature[row * order + column] += steps[first + row] * steps[first + column] * weight;
        }
      }
    }
    const factor = choleskyFactor(curvature, order);
    if (!factor) return undefined;
    for (let at = 0; at < factor.length; at += order + 1) {
      if (factor[at] ** 2 < LEAST_PIVOT * curvature[at]) return undefined;
    }
    return choleskySolve(factor, gradient);
  }

  /** Climbs to the nearest peak. There is none if the groups with data leave a direction free. */
  refine(sums: Float64Array, start: Float64Array): SlopeFit | undefined {
    let slope = start;
    let height = this.#turn(sums, slope);
    const { maxIterations, convergence } = this.#stopping;
    for (let iterations = 1, isCautious = false; iterations <= maxIterations; iterations++) {
      const step: Float64Array | undefined =
        (isCautious ? undefined : this.#step(false)) ?? this.#step(true);
      if (!step) return undefined;
      const next = slope.map((value, axis) => value + step[axis]);
      if (step.every((value) => Math.abs(value) < convergence)) {
        return { slope: next, height, iterations, isConverged: true };
      }
      const reached = this.#turn(sums, next);
      isCautious = !isCautious && reached < height;
      if (isCautious) this.#turn(sums, slope);
      else [slope, height] = [next, reached];
    }
    return { slope, height, iterations: maxIterations, isConverged: false };
  }

  /** The phase between groups one step apart, which does not wrap. NaN where there are none. */
  #fromNeighbours(sums: Float64Array): Float64Array {
    return Float64Array.from(this.#neighbours, (pairs) => {
      let [real, imaginary] = [0, 0];
      for (const pair of pairs) {
        const a = sums[2 * pair[0]];
        const b = pair[1] * sums[2 * pair[0] + 1];
        const c = pair[2] < 0 ? Math.sqrt(a * a + b * b) : sums[2 * pair[2]];
        const d = pair[2] < 0 ? 0 : pair[3] * sums[2 * pair[2] + 1];
        real += a * c + b * d;
        imaginary += b * c - a * d;
      }
      return real === 0 && imaginary === 0 ? NaN : Math.atan2(imaginary, real);
    });
  }

  /** The highest peak, wherever it is. */
  search(sums: Float64Array): SlopeFit | undefined {
    const start = this.#fromNeighbours(sums);
    const isSparse = start.some(Number.isNaN) || sums.length / 2 < FEW_GROUPS;
    let best = this.refine(
      sums,
      start.map((value) => value || 0),
    );
    if (!isSparse || !best) return best;
    const random = seededRandom(0);
    for (let attempt = 0; attempt < RESTARTS; attempt++) {
      const fit = this.refine(
        sums,
        start.map((value) => (attempt % 2 && value) || TURN * random.uniform()),
      );
      if (fit && fit.height > best.height) best = fit;
    }
    return best;
  }
}
