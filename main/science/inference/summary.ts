import { quantile } from '../numerics/medians.ts';
import { nearestTurn } from '../numerics/turns.ts';
import type { Slot, Transform } from '../transforms/transform.ts';
import { diagnose, meanOf, varianceOf } from './diagnostics.ts';

/** A fixed parameter has an `sd` of 0, and NaN for `rhat` and the effective sample sizes. */
export interface ParameterSummary {
  mean: number;
  sd: number;
  median: number;
  /** Central intervals. Those of an angle may pass the ends of its range. */
  interval68: [number, number];
  interval95: [number, number];
  rhat: number;
  /** The effective sample size in the bulk, and in the tails. */
  ess: number;
  essTail: number;
}

/** Angles, each moved by whole turns to lie within half a turn of their mean direction. */
export function aroundMeanDirection(
  angles: Float64Array,
  { lower, upper }: NonNullable<Slot['wraps']>,
): Float64Array {
  const [middle, unit] = [(lower + upper) / 2, (upper - lower) / (2 * Math.PI)];
  const radians = angles.map((value) => (value - middle) / unit);
  const direction = Math.atan2(meanOf(radians.map(Math.sin)), meanOf(radians.map(Math.cos)));
  return radians.map((value) => middle + unit * (direction + nearestTurn(value - direction)));
}

/** @param chains [chain][draw] of one parameter */
export function summariseParameter(
  chains: readonly ArrayLike<number>[],
  wraps?: Slot['wraps'],
): ParameterSummary {
  const length = chains[0].length;
  const joined = new Float64Array(length * chains.length);
  chains.forEach((chain, index) => joined.set(chain, index * length));
  const isFixed = length > 0 && joined.every((value) => value === joined[0]);
  const all = wraps && !isFixed ? aroundMeanDirection(joined, wraps) : joined;
  const { rhat, essBulk, essTail } = diagnose(
    chains.map((_, index) => all.subarray(index * length, (index + 1) * length)),
  );
  return {
    mean: isFixed ? all[0] : meanOf(all),
    sd: isFixed ? 0 : Math.sqrt(length > 0 ? varianceOf(all) : NaN),
    median: quantile(all, 0.5),
    interval68: [quantile(all, 0.16), quantile(all, 0.84)],
    interval95: [quantile(all, 0.025), quantile(all, 0.975)],
    rhat,
    ess: essBulk,
    essTail,
  };
}

/**
 * Each number of the transform's value, by name.
 *
 * @param points [chain][draw], each a flat point
 */
export function summarise(
  transform: Transform,
  points: readonly (readonly Float64Array[])[],
): Record<string, ParameterSummary> {
  const thetas = points.map((chain) =>
    chain.map((x) => {
      const theta = new Float64Array(transform.size);
      transform.forward({ x, theta }, 0, 0);
      return theta;
    }),
  );
  return Object.fromEntries(
    transform.slots('').map(({ name, wraps }, offset) => {
      const chains = thetas.map((chain) => chain.map((theta) => theta[offset]));
      return [name, summariseParameter(chains, wraps)];
    }),
  );
}
