import { InputError } from '../errors.ts';
import { checkModel } from './check.ts';
import type { Model, Scalar, Vector } from './model.ts';
import { childrenOf, fieldsOf, PARTS } from './parts/table.ts';
import { entriesOf } from './tape/fields.ts';

/** Every slot that a model reads, in order. */
export function slotsOf(model: Model): Int32Array {
  const slots = new Set<number>();
  const visit = (part: Model): void => {
    const fields = fieldsOf(part);
    for (const { name, shape } of PARTS[part.kind].parameters) {
      const field = fields[name];
      if (field === undefined || field instanceof Float64Array) continue;
      for (const entry of shape === 'scalar' ? [field as Scalar] : entriesOf(field as Vector)) {
        if (typeof entry !== 'number') slots.add(entry.slot);
      }
    }
    childrenOf(part).forEach(visit);
  };
  visit(model);
  return Int32Array.from(slots).sort();
}

/** The model with each slot replaced by its number. */
export function withParameters(model: Model, theta: ArrayLike<number>): Model {
  const read = (entry: Scalar): number => {
    if (typeof entry === 'number') return entry;
    if (entry.slot < theta.length) return theta[entry.slot];
    throw new InputError(
      `A ${model.kind} reads slot ${entry.slot}, but θ has ${theta.length} numbers. Give θ.`,
    );
  };
  const fields = fieldsOf(model);
  const { parameters, children } = PARTS[model.kind];
  for (const { name, shape } of parameters) {
    const field = fields[name];
    if (field === undefined || field instanceof Float64Array) continue;
    fields[name] =
      shape === 'scalar'
        ? read(field as Scalar)
        : Float64Array.from(entriesOf(field as Vector), read);
  }
  const filled = childrenOf(model).map((child) => withParameters(child, theta));
  children.forEach((name, index) => (fields[name] = name === 'models' ? filled : filled[index]));
  return fields as unknown as Model;
}

/** A checked model without slots. Numbers from θ must be finite, but may leave a field's domain. */
export function settled(model: Model, theta: ArrayLike<number> = []): Model {
  checkModel(model);
  const faulty = slotsOf(model).find(
    (slot) => slot < theta.length && !Number.isFinite(theta[slot]),
  );
  if (faulty === undefined) return withParameters(model, theta);
  throw new InputError(`Expected a finite number in slot ${faulty} of θ, found ${theta[faulty]}.`);
}
