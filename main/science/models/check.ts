import { InputError } from '../errors.ts';
import type { Model } from './model.ts';
import type { ParameterDescription, SettingDescription } from './parts/description.ts';
import { childrenOf, fieldsOf, isPolarized, PARTS } from './parts/table.ts';

const DEEPEST = 200;
const MOST_SLOTS = 2 ** 26;

type Fields = Record<string, unknown>;
/** What was expected and what was found, if they differ. */
type Fault = string | undefined;

const isObject = (value: unknown): value is Fields => typeof value === 'object' && value !== null;

const isCount = (value: unknown, least: number, most: number): boolean =>
  Number.isInteger(value) && Number(value) >= least && Number(value) <= most;

function shown(value: unknown): string {
  if (value === undefined) return 'nothing';
  if (isObject(value)) return 'length' in value ? 'a list' : 'an object';
  return typeof value === 'number' ? String(value) : JSON.stringify(value);
}

function scalarFault(value: unknown, { domain, isOpen }: ParameterDescription): Fault {
  if (isObject(value) && 'slot' in value) {
    if (isCount(value.slot, 0, MOST_SLOTS)) return undefined;
    return `expected a slot to be a place in θ, from 0, found ${shown(value.slot)}`;
  }
  if (typeof value !== 'number' || !Number.isFinite(value)) {
    return `expected a number or a slot, found ${shown(value)}`;
  }
  const [least, most] = domain;
  if (isOpen ? value > least && value < most : value >= least && value <= most) return undefined;
  const upper = most === Infinity ? '' : ` and ${isOpen ? 'below' : 'at most'} ${most}`;
  return `expected a number ${isOpen ? 'above' : 'of at least'} ${least}${upper}, found ${value}`;
}

const lengthOf = (value: unknown): number => (isObject(value) ? Number(value.length) : 0);

function lengthFault(fields: Fields, parameter: ParameterDescription): Fault {
  const { name, perPixel, sameLengthAs, longest = MOST_SLOTS } = parameter;
  const length = lengthOf(fields[name]);
  if (length > longest) return `expected at most ${longest} numbers, found ${length}`;
  const [wanted, reason] = perPixel
    ? [perPixel * Number(fields.columns) * Number(fields.rows), `${perPixel} for each pixel`]
    : [lengthOf(fields[sameLengthAs ?? name]), `as many as "${sameLengthAs}" has`];
  return length === wanted ? undefined : `expected ${wanted} numbers (${reason}), found ${length}`;
}

function parameterFault(fields: Fields, parameter: ParameterDescription): Fault {
  const value = fields[parameter.name];
  const isLeftOut = value === undefined && parameter.isOptional;
  if (parameter.shape === 'scalar') return isLeftOut ? undefined : scalarFault(value, parameter);
  if (isLeftOut) return lengthFault(fields, parameter);
  if (Array.isArray(value) || value instanceof Float64Array) {
    for (const entry of value) {
      const fault = scalarFault(entry, parameter);
      if (fault) return fault;
    }
    return lengthFault(fields, parameter);
  }
  if (isObject(value) && 'slot' in value && isCount(value.length, 0, MOST_SLOTS)) {
    return scalarFault(value, parameter) ?? lengthFault(fields, parameter);
  }
  return `expected a list of numbers, a Float64Array or a range of slots, found ${shown(value)}`;
}

function settingFault(value: unknown, setting: SettingDescription): Fault {
  if (value === undefined && setting.isOptional) return undefined;
  if (setting.type === 'choice') {
    if (setting.choices.some((choice) => choice === value)) return undefined;
    return `expected one of ${setting.choices.join(', ')}, found ${shown(value)}`;
  }
  const [least, most] = setting.domain;
  if (isCount(value, least, most)) return undefined;
  return `expected a whole number from ${least} to ${most}, found ${shown(value)}`;
}

function holeFault(model: Model): Fault {
  if (model.kind !== 'crescent' && model.kind !== 'concordance-crescent') return undefined;
  const { diameter, innerDiameter, offset } = model;
  if (typeof diameter !== 'number' || typeof innerDiameter !== 'number') return undefined;
  const reach = innerDiameter + (typeof offset === 'number' ? 2 * Math.abs(offset) : 0);
  if (innerDiameter < diameter && reach <= diameter * (1 + 1e-12)) return undefined;
  return 'expected a hole inside the disk, found one that leaves it. Make it smaller or less offset';
}

function checkPart(model: Model, path: string, depth: number): void {
  const refuse = (field: string, fault: Fault): void => {
    if (fault) throw new InputError(`${path}${field && `, "${field}"`}: ${fault}.`);
  };
  if (depth > DEEPEST) throw new InputError(`A model may be ${DEEPEST} parts deep at most.`);
  if (!isObject(model)) refuse('', `expected a model, found ${shown(model)}`);
  if (!Object.hasOwn(PARTS, model.kind)) {
    refuse('kind', `expected one of ${Object.keys(PARTS).join(', ')}, found ${shown(model.kind)}`);
  }
  path += ` › ${model.kind}`;
  const fields = fieldsOf(model);
  const { parameters, settings, children } = PARTS[model.kind];
  const names = [...[...parameters, ...settings].map(({ name }) => name), ...children];
  for (const name of Object.keys(fields)) {
    if (name === 'kind' || names.includes(name)) continue;
    refuse(name, `no such field. This part has ${names.join(', ') || 'none'}`);
  }
  for (const setting of settings) refuse(setting.name, settingFault(fields[setting.name], setting));
  for (const parameter of parameters) refuse(parameter.name, parameterFault(fields, parameter));
  refuse('innerDiameter', holeFault(model));
  for (const name of children) {
    const isRight = name === 'models' ? Array.isArray(fields[name]) : isObject(fields[name]);
    const wanted = name === 'models' ? 'a list of models' : 'a model';
    if (!isRight) refuse(name, `expected ${wanted}, found ${shown(fields[name])}`);
  }
  const inner = childrenOf(model);
  inner.forEach((child, index) => {
    checkPart(child, inner.length > 1 ? `${path} ${index + 1}` : path, depth + 1);
  });
  if ((model.kind === 'stokes' || model.kind === 'polarize') && inner.some(isPolarized)) {
    refuse('', 'expected unpolarized models inside, found a polarized one');
  }
}

/** Throws an InputError that names the first part and field at fault. */
export function checkModel(model: Model): void {
  checkPart(model, 'Model', 0);
}
