import type { Random } from '../numerics/random.ts';
import { requireLength } from './packing.ts';
import { DomainError, type Point, type Transform } from './transform.ts';

function forwardFrom(transform: Transform, x: ArrayLike<number>): Point & { logJacobian: number } {
  requireLength(x, transform.dimension, 'The coordinates');
  const point = { x: Float64Array.from(x), theta: new Float64Array(transform.size) };
  return { ...point, logJacobian: transform.forward(point, 0, 0) };
}

export function constrain<Value>(transform: Transform<Value>, x: ArrayLike<number>): Value {
  return constrainWithJacobian(transform, x).value;
}

export function constrainWithJacobian<Value>(
  transform: Transform<Value>,
  x: ArrayLike<number>,
): { value: Value; logJacobian: number } {
  const { theta, logJacobian } = forwardFrom(transform, x);
  return { value: transform.unpack(theta, 0), logJacobian };
}

/** A value's numbers as one vector, in the order of `namesOf`. */
export function pack<Value>(transform: Transform<Value>, value: NoInfer<Value>): Float64Array {
  const theta = new Float64Array(transform.size);
  transform.pack(value, theta, 0, '');
  return theta;
}

export function unpack<Value>(transform: Transform<Value>, theta: ArrayLike<number>): Value {
  requireLength(theta, transform.size, 'The packed value');
  return transform.unpack(Float64Array.from(theta), 0);
}

export const namesOf = (transform: Transform): string[] =>
  transform.slots('').map(({ name }) => name);

/** Throws a `DomainError` that names the part at fault. */
export function unconstrain<Value>(
  transform: Transform<Value>,
  value: NoInfer<Value>,
): Float64Array {
  const point = { x: new Float64Array(transform.dimension), theta: pack(transform, value) };
  transform.inverse(point, 0, 0, '');
  return point.x;
}

export function inDomain<Value>(transform: Transform<Value>, value: NoInfer<Value>): boolean {
  try {
    unconstrain(transform, value);
    return true;
  } catch (error) {
    if (error instanceof DomainError) return false;
    throw error;
  }
}

/** ∇ₓ (f + log |J|), from the gradient of f with respect to the value, in the value's own shape. */
export function flatGradient<Value>(
  transform: Transform<Value>,
  x: ArrayLike<number>,
  valueGradient: NoInfer<Value>,
  { jacobian = true }: { jacobian?: boolean } = {},
): Float64Array {
  const adjoint = {
    ...forwardFrom(transform, x),
    thetaGradient: pack(transform, valueGradient),
    xGradient: new Float64Array(transform.dimension),
    jacobianWeight: jacobian ? 1 : 0,
  };
  transform.pullBack(adjoint, 0, 0);
  return adjoint.xGradient;
}

/** The value at standard normal coordinates. */
export function randomValue<Value>(transform: Transform<Value>, random: Random): Value {
  return constrain(transform, Array.from({ length: transform.dimension }, random.normal));
}
