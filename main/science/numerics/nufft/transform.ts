import { type Nufft, nufft } from '../../../../native/nufft.ts';
import type { PlanePlan } from './plan.ts';

/** The numbers that go through the FFT between two checkpoints. */
const NUMBERS_AT_ONCE = 4e6;

function scalePairs(pairs: Float64Array, first: number, second: number): void {
  for (let at = 0; at < pairs.length; at += 2) {
    pairs[at] *= first;
    pairs[at + 1] *= second;
  }
}

/** F(u) = Σ w exp(2πi u·x) on a plane, for any number of weight vectors w in turn. */
export class PlaneTransform {
  readonly #plan: PlanePlan;
  readonly #native: Nufft;

  /**
   * @param points x, as [point][2]; overwritten
   * @param targets u, as [target][2]; overwritten
   */
  constructor(plan: PlanePlan, points: Float64Array, targets: Float64Array) {
    const [along, across] = plan.scales;
    if (plan.isPeriodic) {
      for (let at = 0; at < points.length; at++) points[at] -= Math.floor(points[at] + 0.5);
    }
    scalePairs(points, along, across);
    scalePairs(targets, plan.axes[0].length / along, plan.axes[1].length / across);
    this.#plan = plan;
    this.#native = new (nufft().Nufft)(plan, points, targets);
  }

  /**
   * @param weights [point][real, imaginary]
   * @param values [target][real, imaginary]
   */
  run(weights: Float64Array, values: Float64Array, checkpoint: () => void): void {
    const native = this.#native;
    const [along, across] = this.#plan.axes;
    const inBatches = (reach: number, length: number, step: Nufft['transformRows']): void => {
      const [count, batch] = [2 * reach + 1, Math.ceil(NUMBERS_AT_ONCE / length)];
      for (let start = 0; start < count; start += batch) {
        checkpoint();
        step(start, Math.min(start + batch, count));
      }
    };
    inBatches(across.cellReach, along.length, native.clearRows.bind(native));
    native.spread(weights);
    inBatches(across.cellReach, along.length, native.transformRows.bind(native));
    inBatches(along.modeReach, across.length, native.transformColumns.bind(native));
    native.read(values);
  }

  release(): void {
    this.#native.release();
  }
}
