import { InputError } from '../errors.ts';
import type { Random } from '../numerics/random.ts';
import { pack } from '../transforms/operations.ts';
import { requireLength } from '../transforms/packing.ts';
import { DomainError, type Adjoint, type Slot } from '../transforms/transform.ts';
import { NORMAL } from './priors/coordinates.ts';
import type { Prior } from './priors/prior.ts';

/**
 * A prior on three kinds of vector: θ, its `size` constrained numbers; x, its `dimension` flat
 * coordinates; and a point of the unit cube, with the same dimension as x.
 */
export interface PriorLayout<Value = unknown> {
  readonly dimension: number;
  readonly size: number;
  /** The coordinates of x that have a period of 2π. */
  readonly periodic: readonly number[];
  readonly slots: readonly Slot[];
  readonly names: readonly string[];
  /** Where a number, or the first of a group, lies in θ. */
  offsetOf(name: string): number;
  /** Sets θ, and returns the log prior plus the log-Jacobian. */
  fromFlat(x: Float64Array, theta: Float64Array): number;
  /** Sets `xGradient` to the gradient of f(θ) plus what `fromFlat` returned, given ∂f/∂θ. */
  pullBack(
    x: Float64Array,
    theta: Float64Array,
    thetaGradient: Float64Array,
    xGradient: Float64Array,
  ): void;
  /** Throws a `DomainError` outside the prior. */
  toFlat(theta: Float64Array): Float64Array;
  fromCube(cube: Float64Array, theta: Float64Array): void;
  toCube(theta: Float64Array): Float64Array;
  /** Returns θ. */
  draw(random: Random): Float64Array;
  /** log p(θ), which is −∞ outside the prior. */
  logDensity(theta: Float64Array): number;
  unpack(theta: Float64Array): Value;
  pack(value: Value): Float64Array;
}

/** The faces of the cube are infinitely far away in flat space. */
const insideCube = (u: number): number => Math.min(Math.max(u, 1e-300), 1 - 2 ** -53);

export function layOut<Value>({ transform, coordinates }: Prior<Value>): PriorLayout<Value> {
  const { dimension, size, periodic } = transform;
  const slots = transform.slots('');
  const names = slots.map(({ name }) => name);
  const flat = new Float64Array(dimension);
  const work: Adjoint = {
    x: flat,
    theta: flat,
    thetaGradient: flat,
    xGradient: flat,
    jacobianWeight: 0,
  };
  // An image has thousands of normal coordinates, and a call for each would cost more than its sum.
  const [normals, others] = [true, false].map((isNormal) =>
    Int32Array.from(coordinates.keys()).filter((k) => (coordinates[k] === NORMAL) === isNormal),
  );
  let offsets: Map<string, number> | undefined;

  function forward(x: Float64Array, theta: Float64Array): number {
    work.x = x;
    work.theta = theta;
    return transform.forward(work, 0, 0);
  }
  function flatDensity(x: Float64Array): number {
    let sum = normals.length * NORMAL.logDensity(0);
    for (let at = 0; at < normals.length; at++) sum -= x[normals[at]] ** 2 / 2;
    for (const k of others) sum += coordinates[k].logDensity(x[k]);
    return sum;
  }
  function toFlat(theta: Float64Array): Float64Array {
    requireLength(theta, size, 'The parameters');
    const x = new Float64Array(dimension);
    transform.inverse({ x, theta }, 0, 0, '');
    return x;
  }
  function fromCube(cube: Float64Array, theta: Float64Array): void {
    for (let k = 0; k < dimension; k++)
      flat[k] = coordinates[k].quantile(insideCube(cube[k]), false);
    forward(flat, theta);
  }

  return {
    ...{ dimension, size, periodic, slots, names, toFlat, fromCube },
    offsetOf(name) {
      const offset = (offsets ??= offsetsOf(names)).get(name);
      if (offset === undefined) throw new InputError(`The prior has no parameter "${name}".`);
      return offset;
    },
    fromFlat(x, theta) {
      forward(x, theta);
      return flatDensity(x);
    },
    pullBack(x, theta, thetaGradient, xGradient) {
      work.x = x;
      work.theta = theta;
      work.thetaGradient = thetaGradient;
      work.xGradient = xGradient;
      transform.pullBack(work, 0, 0);
      for (let at = 0; at < normals.length; at++) xGradient[normals[at]] -= x[normals[at]];
      for (const k of others) xGradient[k] += coordinates[k].slope(x[k]);
    },
    toCube: (theta) => toFlat(theta).map((x, k) => coordinates[k].tail(x, false)),
    draw(random) {
      const theta = new Float64Array(size);
      fromCube(flat.map(random.uniform), theta);
      return theta;
    },
    logDensity(theta) {
      requireLength(theta, size, 'The parameters');
      try {
        const x = toFlat(theta);
        return flatDensity(x) - forward(x, new Float64Array(size));
      } catch (error) {
        if (error instanceof DomainError) return -Infinity;
        throw error;
      }
    },
    unpack: (theta) => transform.unpack(theta, 0),
    pack: (value) => pack(transform, value),
  };
}

/** Each name, and each group that a name begins with. */
function offsetsOf(names: readonly string[]): Map<string, number> {
  const offsets = new Map(names.map((name, offset) => [name, offset]));
  names.forEach((name, offset) => {
    for (const { index } of name.matchAll(/[.[]/g)) {
      if (!offsets.has(name.slice(0, index))) offsets.set(name.slice(0, index), offset);
    }
  });
  return offsets;
}
