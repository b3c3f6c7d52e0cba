import { listPacking, NUMBER_PACKING, requireLength } from './packing.ts';
import { compose, type ScalarTransform } from './scalars.ts';
import {
  DomainError,
  requireCount,
  requireFinite,
  type Transform,
  type ValueOf,
} from './transform.ts';

export type ValuesOf<Parts> = { -readonly [Key in keyof Parts]: ValueOf<Parts[Key]> };

/** Parts side by side, each with its own stretch of x and of θ. */
function sideBySide(
  parts: readonly Transform[],
  nameOf: (parent: string, index: number) => string,
): Transform<unknown[]> {
  let [dimension, size] = [0, 0];
  const placed = parts.map((part) => {
    const place = { part, xAt: dimension, thetaAt: size };
    dimension += part.dimension;
    size += part.size;
    return place;
  });
  return {
    dimension,
    size,
    periodic: placed.flatMap(({ part, xAt }) => part.periodic.map((index) => xAt + index)),
    forward(point, i, j) {
      let logJacobian = 0;
      for (const { part, xAt, thetaAt } of placed) {
        logJacobian += part.forward(point, i + xAt, j + thetaAt);
      }
      return logJacobian;
    },
    pullBack(adjoint, i, j) {
      for (const { part, xAt, thetaAt } of placed) part.pullBack(adjoint, i + xAt, j + thetaAt);
    },
    inverse(point, i, j, name) {
      placed.forEach(({ part, xAt, thetaAt }, index) =>
        part.inverse(point, i + xAt, j + thetaAt, nameOf(name, index)),
      );
    },
    slots: (name) => parts.flatMap((part, index) => part.slots(nameOf(name, index))),
    unpack: (theta, j) => placed.map(({ part, thetaAt }) => part.unpack(theta, j + thetaAt)),
    pack(values, theta, j, name) {
      requireLength(values, parts.length, name);
      placed.forEach(({ part, thetaAt }, index) =>
        part.pack(values[index], theta, j + thetaAt, nameOf(name, index)),
      );
    },
  };
}

export function tupleOf<const Parts extends readonly Transform[]>(
  parts: Parts,
): Transform<ValuesOf<Parts>> {
  return sideBySide(parts, (parent, index) => `${parent}[${index}]`) as Transform<ValuesOf<Parts>>;
}

/** `length` of the same. Nest it for matrices and beyond. */
export function arrayOf<Item>(item: Transform<Item>, length: number): Transform<Item[]> {
  requireCount(length, 0, 'the length');
  return {
    ...tupleOf(new Array<Transform<Item>>(length).fill(item)),
    ...listPacking(item, length),
  };
}

/** The inverse takes keys in any order, and ignores others. */
export function recordOf<Parts extends Record<string, Transform>>(
  parts: Parts,
): Transform<ValuesOf<Parts>> {
  const keys = Object.keys(parts);
  const list = sideBySide(Object.values(parts), (parent, index) =>
    parent === '' ? keys[index] : `${parent}.${keys[index]}`,
  );
  return converted(
    list,
    (values) => Object.fromEntries(keys.map((key, k) => [key, values[k]])) as ValuesOf<Parts>,
    (record) => keys.map((key): unknown => record?.[key]),
  );
}

/** The same numbers as another type, such as a class or a quantity with a unit. */
export function converted<Plain, Value>(
  transform: Transform<Plain>,
  wrap: (plain: Plain) => Value,
  unwrap: (value: Value) => Plain,
): Transform<Value> {
  return {
    ...transform,
    unpack: (theta, j) => wrap(transform.unpack(theta, j)),
    pack: (value, theta, j, name) => transform.pack(unwrap(value), theta, j, name),
  };
}

/** A vector whose elements pass through stages, the last first. A stage is one map, or one each. */
export function elementwise(
  length: number,
  ...stages: (ScalarTransform | readonly ScalarTransform[])[]
): Transform<number[]> {
  requireCount(length, 0, 'the length');
  for (const stage of stages) if (!('apply' in stage)) requireLength(stage, length, 'A stage');
  return tupleOf(
    Array.from({ length }, (_, index) =>
      compose(...stages.map((stage) => ('apply' in stage ? stage : stage[index]))),
    ),
  );
}

/** A number that takes no coordinate. */
export function constant(value: number): Transform<number> {
  requireFinite(value, 'the fixed value');
  return {
    ...NUMBER_PACKING,
    dimension: 0,
    periodic: [],
    forward({ theta }, _, j) {
      theta[j] = value;
      return 0;
    },
    pullBack: () => undefined,
    inverse({ theta }, _, j, name) {
      if (theta[j] !== value) throw new DomainError(name, `the fixed value ${value}`, theta[j]);
    },
  };
}
