import { InputError } from '../../errors.ts';
import { checkModel } from '../../models/check.ts';
import type { Model, Scalar, Vector } from '../../models/model.ts';
import type { ParameterDescription } from '../../models/parts/description.ts';
import { PARTS } from '../../models/parts/table.ts';
import { blamingKey, type KeyPath, ModelFault } from '../faults.ts';
import { nearestHint } from '../../numerics/spelling.ts';
import type { Quantity, SkyPart } from './description.ts';
import { constantOf, requireUnit, type UnitName, UNITS } from './units.ts';

/** A named parameter, as the sky sees it. */
export interface Binding {
  slot: number;
  /** Absent for a single number. */
  length?: number;
  unit?: UnitName;
  /** The limits of its prior, in its own unit. */
  support: [number, number];
}

export interface SkyContext {
  bindings: Map<string, Binding>;
  /** Filled with the values that each slot may take, in radians or Jy. */
  domains: Map<number, [number, number]>;
  /** Reads a part of the kind `file`. */
  readPart?: (path: string) => Model;
}

const REFERENCE = /^([A-Za-z]\w*)(?:\[(\d+)\])?$/;

function slotsFor(
  { bindings, domains }: SkyContext,
  [, name, element]: Partial<string[]>,
  { unit, domain }: ParameterDescription,
): { slot: number; length?: number } {
  const binding = bindings.get(name ?? '');
  if (!binding) {
    const hint = nearestHint(name ?? '', [...bindings.keys()]) || ' Add it under "parameters".';
    throw new InputError(
      `Expected a number or a parameter, found "${name}", which is neither.${hint}`,
    );
  }
  requireUnit(binding.unit, unit, `the parameter ${name}`);
  const scale = binding.unit ? UNITS[binding.unit] : 1;
  const [lower, upper] = binding.support;
  if (lower * scale > domain[1] || upper * scale < domain[0]) {
    const [least, most] = domain.map((limit) => limit / scale);
    throw new InputError(
      `Expected values from ${least} to ${most}, found a prior for ${name} from ${lower} to ${upper}.`,
    );
  }
  if (element !== undefined && !(Number(element) < (binding.length ?? 0))) {
    const has = binding.length ? `elements 0 to ${binding.length - 1}` : 'no elements';
    throw new InputError(`Found ${name}[${element}], but ${name} has ${has}.`);
  }
  const slot = binding.slot + Number(element ?? 0);
  const length = element === undefined ? binding.length : undefined;
  for (let at = slot; at < slot + (length ?? 1); at++) {
    const [least, most] = domains.get(at) ?? domain;
    domains.set(at, [Math.max(least, domain[0]), Math.min(most, domain[1])]);
  }
  return { slot, length };
}

function fieldOf(
  context: SkyContext,
  given: Quantity | Quantity[],
  description: ParameterDescription,
): Scalar | Vector {
  const entries = [given].flat().map((quantity): { slot: number; length?: number } | number => {
    const reference = REFERENCE.exec(String(quantity));
    if (reference) return slotsFor(context, reference, description);
    return constantOf(quantity, description.unit);
  });
  const scalars = entries.flatMap((entry): Scalar[] =>
    typeof entry === 'number'
      ? [entry]
      : Array.from({ length: entry.length ?? 1 }, (_, at) => ({ slot: entry.slot + at })),
  );
  if (description.shape === 'scalar') {
    if (scalars.length === 1) return scalars[0];
    throw new InputError(`Expected one number, found ${scalars.length}.`);
  }
  const [first] = entries;
  const isRange = entries.length === 1 && typeof first !== 'number';
  return isRange ? { slot: first.slot, length: scalars.length } : scalars;
}

const sumOf = (models: Model[]): Model =>
  models.length === 1 ? models[0] : { kind: 'add', models };

function childrenFor(children: readonly string[], inner: Model[], path: KeyPath): object {
  if (children.length === 0) return {};
  if (children.length === 1 && inner.length > 0) {
    return children[0] === 'models' ? { models: inner } : { model: sumOf(inner) };
  }
  if (inner.length === children.length) {
    return Object.fromEntries(children.map((name, index) => [name, inner[index]]));
  }
  const expected = children.length > 1 ? 'four "parts": I, Q, U and V' : '"parts" for it to act on';
  throw new ModelFault(path, `expected ${expected}, found ${inner.length}.`);
}

function checked(model: Model, path: KeyPath): Model {
  try {
    checkModel(model);
    return model;
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const [, field, cause] = /^[^:"]*(?:"(\w+)")?: (.*)$/s.exec(error.message) ?? [];
    throw new ModelFault(field ? [...path, field] : path, cause || error.message);
  }
}

function bareModel(context: SkyContext, part: SkyPart, inner: Model[], path: KeyPath): Model {
  const { kind, fields = {} } = part;
  if (kind === 'file') {
    const { readPart } = context;
    if (readPart) return blamingKey([...path, 'path'], () => readPart(String(fields.path)));
    throw new ModelFault(path, 'a part cannot be read from a file here.');
  }
  const { parameters, children } = PARTS[kind];
  const values = Object.entries(fields).map(([name, given]) => {
    const description = parameters.find((known) => known.name === name);
    if (!description) return [name, given];
    return [name, blamingKey([...path, name], () => fieldOf(context, given, description))];
  });
  const model = {
    kind,
    ...Object.fromEntries(values),
    ...childrenFor(children, inner, path),
  } as Model;
  return checked(model, path);
}

function modelsOf(context: SkyContext, parts: SkyPart[], path: KeyPath): Model[] {
  return parts.map((part, index) => {
    const here = [...path, index];
    const inner = modelsOf(context, part.parts ?? [], [...here, 'parts']);
    return (part.modifiers ?? []).reduce(
      (model, modifier, at) => {
        const others = modelsOf(context, modifier.parts ?? [], [...here, 'modifiers', at, 'parts']);
        return bareModel(context, modifier, [model, ...others], [...here, 'modifiers', at]);
      },
      bareModel(context, part, inner, here),
    );
  });
}

/** The sum of the parts, with each named parameter as a slot. */
export function skyModelOf(context: SkyContext, parts: SkyPart[], path: KeyPath): Model {
  return sumOf(modelsOf(context, parts, path));
}
