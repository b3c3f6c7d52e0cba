import { arrayOf, constant, recordOf, tupleOf } from '../../transforms/aggregates.ts';
import type { Transform } from '../../transforms/transform.ts';
import type { Coordinate } from './coordinates.ts';

/**
 * A distribution of values, held as a transform of independent flat coordinates. Its density in
 * flat space is then the product of theirs, and its unit cube is that of their quantiles.
 */
export interface Prior<Value = unknown> {
  readonly transform: Transform<Value>;
  readonly coordinates: readonly Coordinate[];
}

export type DrawOf<P> = P extends Prior<infer Value> ? Value : never;
type DrawsOf<Parts> = { -readonly [Key in keyof Parts]: DrawOf<Parts[Key]> };

export const fixed = (value: number): Prior<number> => ({
  transform: constant(value),
  coordinates: [],
});

/** `length` independent draws of one prior. */
export function priorArray<Item>(item: Prior<Item>, length: number): Prior<Item[]> {
  return {
    transform: arrayOf(item.transform, length),
    coordinates: Array.from({ length }, () => item.coordinates).flat(),
  };
}

export function priorTuple<const Parts extends readonly Prior[]>(
  parts: Parts,
): Prior<DrawsOf<Parts>> {
  return {
    transform: tupleOf(parts.map((part) => part.transform)) as Transform<DrawsOf<Parts>>,
    coordinates: parts.flatMap((part) => part.coordinates),
  };
}

export function priorRecord<Parts extends Record<string, Prior>>(
  parts: Parts,
): Prior<DrawsOf<Parts>> {
  const transforms = Object.entries(parts).map(([key, part]) => [key, part.transform] as const);
  return {
    transform: recordOf(Object.fromEntries(transforms)) as Transform<DrawsOf<Parts>>,
    coordinates: Object.values(parts).flatMap((part) => part.coordinates),
  };
}
