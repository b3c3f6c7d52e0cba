import { BATCH_LANES, type NufftBatch, nufft } from '../../../../native/nufft.ts';
import type { PlanePlan } from './plan.ts';
import { inRuns, scaleToGrid } from './transform.ts';

/**
 * One of the points' weights, times the Chebyshev polynomial of some order in their depths. A share
 * of another may be folded into that polynomial.
 */
export type Term = [order: number, weight: number, foldedOrder?: number, share?: number];

/** F(u) = Σ w Tₖ(t) exp(2πi u·x) on a plane that is not periodic, for eight real w Tₖ at once. */
export class BatchTransform {
  readonly #plan: PlanePlan;
  readonly #native: NufftBatch;

  /**
   * @param points x, as [point][2]; overwritten
   * @param targets u, as [target][2]; overwritten
   * @param weights w, as [point][weight]
   * @param depths t, which may be empty if every order is to be 0
   */
  constructor(
    plan: PlanePlan,
    points: Float64Array,
    targets: Float64Array,
    weights: Float64Array,
    depths: Float64Array,
  ) {
    scaleToGrid(plan, points, targets);
    this.#plan = plan;
    this.#native = new (nufft().NufftBatch)(plan, points, targets, weights, depths);
  }

  /** @param values [target][lane][real, imaginary], with a lane for each term and some to spare */
  run(terms: Term[], values: Float64Array, checkpoint: () => void): void {
    const native = this.#native;
    const [bands, strips] = native.counts();
    const [along, across] = this.#plan.axes.map(({ length }) => 2 * BATCH_LANES * length);
    const lanes = terms.flatMap(([order, weight, folded = 0, share = 0]) => [
      order,
      weight,
      folded,
      share,
    ]);
    native.choose(Float64Array.from(lanes));
    inRuns(bands, along, checkpoint, native.spread.bind(native));
    inRuns(strips, across, checkpoint, (start, end) => native.read(start, end, values));
  }

  release(): void {
    this.#native.release();
  }
}
