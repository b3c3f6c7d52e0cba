import type { Scalar, Vector } from '../model.ts';
import { fixed, numberOf, operation, type Term, type Value } from './term.ts';

/** Each number of a vector, as itself or as its slot. */
export function entriesOf(vector: Vector): readonly Scalar[] {
  if (!('slot' in vector)) return Array.from(vector as ArrayLike<Scalar>);
  return Array.from({ length: vector.length }, (_, index) => ({ slot: vector.slot + index }));
}

export function vectorTerm(vector: Vector = []): Term {
  if (vector instanceof Float64Array) return fixed(vector.slice());
  const entries = entriesOf(vector);
  const slots = Int32Array.from(entries, (entry) => (typeof entry === 'number' ? -1 : entry.slot));
  const shape = { length: slots.length, readsTheta: slots.some((slot) => slot >= 0) };
  return operation([], shape, ([{ values, slopes }]) => {
    values.set(entries.map((entry) => (typeof entry === 'number' ? entry : NaN)));
    return {
      forward(theta) {
        for (let at = 0; at < slots.length; at++) if (slots[at] >= 0) values[at] = theta[slots[at]];
      },
      backward(gradient) {
        for (let at = 0; at < slots.length; at++) {
          if (slots[at] >= 0) gradient[slots[at]] += slopes[at];
        }
      },
    };
  })[0];
}

/** A field that is left out counts as zero. */
export const valueOf = (scalar: Scalar = 0): Value =>
  typeof scalar === 'number' ? scalar : vectorTerm([scalar]);

export const valuesOf = (vector: Vector = []): Value[] =>
  entriesOf(vector).map((entry) => valueOf(entry));

/** For a model without slots. */
export const numberIn = (scalar?: Scalar): number => numberOf(valueOf(scalar));
