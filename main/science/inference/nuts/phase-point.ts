import type { LogDensity } from '../posterior.ts';
import type { Metric } from './metric.ts';

/** One end of a trajectory. Its vectors share a buffer, so that it is copied in one call. */
export class PhasePoint {
  logDensity = 0;
  readonly all: Float64Array;
  /** [momentum, x], which the U-turn test needs. */
  readonly edge: Float64Array;
  /** [x, gradient], which a draw needs. */
  readonly place: Float64Array;
  readonly momentum: Float64Array;
  readonly x: Float64Array;
  readonly gradient: Float64Array;
  /** Σ momentum and Σ gradient. Keeping both leaves one product with Σ for each step. */
  readonly velocity: Float64Array;
  readonly acceleration: Float64Array;

  constructor(dimension: number) {
    this.all = new Float64Array(5 * dimension);
    const part = (first: number, count = 1): Float64Array =>
      this.all.subarray(first * dimension, (first + count) * dimension);
    this.edge = part(0, 2);
    this.place = part(1, 2);
    this.momentum = part(0);
    this.x = part(1);
    this.gradient = part(2);
    this.velocity = part(3);
    this.acceleration = part(4);
  }

  copy(other: PhasePoint): void {
    this.all.set(other.all);
    this.logDensity = other.logDensity;
  }

  /** H = pᵀ Σ p / 2 − log p(x), which is infinite wherever it is undefined. */
  energy(): number {
    const { momentum, velocity } = this;
    let twiceKinetic = 0;
    for (let k = 0; k < momentum.length; k++) twiceKinetic += momentum[k] * velocity[k];
    const energy = twiceKinetic / 2 - this.logDensity;
    return Number.isFinite(energy) ? energy : Infinity;
  }

  leapfrog(density: LogDensity, metric: Metric, step: number): void {
    const { x, velocity } = this;
    this.#kick(step / 2);
    for (let k = 0; k < x.length; k++) x[k] += step * velocity[k];
    this.logDensity = density.evaluate(x, this.gradient);
    metric.multiply(this.gradient, this.acceleration);
    this.#kick(step / 2);
  }

  #kick(time: number): void {
    const { momentum, gradient, velocity, acceleration } = this;
    for (let k = 0; k < momentum.length; k++) {
      momentum[k] += time * gradient[k];
      velocity[k] += time * acceleration[k];
    }
  }
}
