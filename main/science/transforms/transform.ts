import { InputError } from '../errors.ts';

/** One number of a packed value. */
export interface Slot {
  /** Such as `ring.width` or `gains[3]`. */
  name: string;
  /** An angle lies from `lower` to `upper`, which are the same direction. */
  wraps?: { lower: number; upper: number };
}

/** The arrays that a transform works on. Each part of an aggregate has its own stretch of them. */
export interface Point {
  /** Unconstrained coordinates. */
  x: Float64Array;
  /** Constrained numbers, packed. */
  theta: Float64Array;
}

export interface Adjoint extends Point {
  /** ∂f/∂θ, which is read. */
  thetaGradient: Float64Array;
  /** Set to ∂(f + jacobianWeight · log |J|)/∂x. */
  xGradient: Float64Array;
  jacobianWeight: number;
}

/**
 * A map from `dimension` unconstrained numbers x to a constrained value, which is packed as `size`
 * numbers θ. `i` and `j` are where its own numbers start in x and in θ.
 */
export interface Transform<Value = unknown> {
  readonly dimension: number;
  readonly size: number;
  /** The coordinates of x that have a period of 2π. */
  readonly periodic: readonly number[];
  /** Sets θ, and returns the log-Jacobian. */
  forward(point: Point, i: number, j: number): number;
  /** Reverse-mode derivative of `forward`, which must have set θ. */
  pullBack(adjoint: Adjoint, i: number, j: number): void;
  /** Sets x, or throws a `DomainError` about `name`. */
  inverse(point: Point, i: number, j: number, name: string): void;
  slots(name: string): Slot[];
  unpack(theta: Float64Array, j: number): Value;
  /** Throws a `DomainError` for a value of the wrong shape. */
  pack(value: Value, theta: Float64Array, j: number, name: string): void;
}

export type ValueOf<T> = T extends Transform<infer Value> ? Value : never;

/** A value that a transform never gives, or that a prior rules out. */
export class DomainError extends InputError {
  override name = 'DomainError';
  readonly parameter: string;

  constructor(parameter: string, expected: string, found: number | string) {
    super(`${parameter || 'The value'}: expected ${expected}, found ${found}.`);
    this.parameter = parameter;
  }
}

/** How far a sum or a norm that should be 1 may be from it. */
export const UNIT_TOLERANCE = 1e-8;

export function requireCount(count: number, least: number, what: string): void {
  if (Number.isInteger(count) && count >= least) return;
  throw new InputError(`Expected ${what} to be a whole number from ${least} up, found ${count}.`);
}

export function requirePositive(value: number, what: string): void {
  if (value > 0 && value < Infinity) return;
  throw new InputError(`Expected ${what} to be above 0 and finite, found ${value}.`);
}

export function requireFinite(value: number, what: string): void {
  if (Number.isFinite(value)) return;
  throw new InputError(`Expected ${what} to be a finite number, found ${value}.`);
}

export function requireInterval(lower: number, upper: number): void {
  if (lower < upper) return;
  throw new InputError(
    `The range from ${lower} to ${upper} is empty. Give a lower limit that is below the upper.`,
  );
}
