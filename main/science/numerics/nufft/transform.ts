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

/** Turns points into cells, and targets into modes. */
export function scaleToGrid(plan: PlanePlan, points: Float64Array, targets: Float64Array): void {
  const [along, across] = plan.scales;
  if (plan.isPeriodic) {
    for (let at = 0; at < points.length; at++) points[at] -= Math.floor(points[at] + 0.5);
  }
  scalePairs(points, along, across);
  scalePairs(targets, plan.axes[0].length / along, plan.axes[1].length / across);
}

/** Takes a step for runs of `count` lines of some length, with a checkpoint before each run. */
export function inRuns(
  count: number,
  length: number,
  checkpoint: () => void,
  step: (start: number, end: number) => void,
): void {
  const run = Math.ceil(NUMBERS_AT_ONCE / length);
  for (let start = 0; start < count; start += run) {
    checkpoint();
    step(start, Math.min(start + run, count));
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
    scaleToGrid(plan, points, targets);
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
    const [rows, columns] = [2 * across.cellReach + 1, 2 * along.modeReach + 1];
    inRuns(rows, along.length, checkpoint, native.clearRows.bind(native));
    native.spread(weights);
    inRuns(rows, along.length, checkpoint, native.transformRows.bind(native));
    inRuns(columns, across.length, checkpoint, native.transformColumns.bind(native));
    native.read(values);
  }

  release(): void {
    this.#native.release();
  }
}
