import type {
  ParameterDescription,
  PartDescription,
} from '../../../../main/science/models/parts/description.ts';
import type {
  FitModel,
  Parameter,
  Quantity,
  ScalarParameter,
  SkyPart,
} from '../../../../main/science/vlbi/fitting/description.ts';
import { ARCSECOND, DEGREE } from '../../../notation/angles.ts';

// These change the model that they are given.

/** The keys that lead from a model's `sky` to one part. */
export type Place = [number, ...(number | 'parts' | 'modifiers')[]];

const UNITS = {
  length: { unit: 'uas', size: ARCSECOND / 1e6, suffix: 'Uas' },
  angle: { unit: 'deg', size: DEGREE, suffix: 'Deg' },
  flux: { unit: 'Jy', size: 1, suffix: 'Jy' },
  none: { unit: undefined, size: 1, suffix: '' },
} as const;

const RASTER_SIDE = 16;

/** The list that holds the part at a place. */
function listAt({ sky }: FitModel, place: Place): SkyPart[] {
  let list = sky;
  for (let at = 1; at < place.length; at += 2) {
    list = list[place[at - 1] as number][place[at] as 'parts' | 'modifiers'] ?? [];
  }
  return list;
}

export const partAt = (model: FitModel, place: Place): SkyPart =>
  listAt(model, place)[place.at(-1) as number];

const inUnit = ({ unit }: ParameterDescription, value: number): number =>
  Number((value / UNITS[unit].size).toPrecision(6));

function parameterFor(field: ParameterDescription, count = 1): ScalarParameter {
  const [low, high, start] = [...field.range, field.initial].map((value) => inUnit(field, value));
  const isWholeTurn = field.unit === 'angle' && high - low === 360;
  return {
    prior: { family: isWholeTurn ? 'uniformAngle' : 'uniform', arguments: [low, high] },
    unit: UNITS[field.unit].unit,
    count: field.shape === 'vector' ? count : undefined,
    start: start > low && start < high ? start : undefined,
  };
}

function declare(model: FitModel, stem: string, parameter: Parameter): string {
  let name = stem;
  for (let count = 2; Object.hasOwn({ ...model.parameters, ...model.derived }, name); count++) {
    name = `${stem}${count}`;
  }
  model.parameters[name] = parameter;
  return name;
}

/** How many numbers a list of a part holds. */
function lengthOf({ parameters }: FitModel, given: Quantity | Quantity[] = 0): number {
  return [given].flat().reduce((sum: number, entry) => {
    const parameter = Object.hasOwn(parameters, entry) ? parameters[entry] : {};
    return sum + (('count' in parameter ? (parameter.count as number | undefined) : 1) ?? 1);
  }, 0);
}

const freshFor = (model: FitModel, part: SkyPart, field: ParameterDescription): ScalarParameter =>
  parameterFor(field, lengthOf(model, part.fields?.[field.sameLengthAs ?? field.name]));

/** Gives a field a new parameter, with a first prior at the scale of M87. */
export function freeField(model: FitModel, part: SkyPart, field: ParameterDescription): void {
  const stem = `${part.kind === 'smooth' ? 'blur' : field.name}${UNITS[field.unit].suffix}`;
  part.fields = {
    ...part.fields,
    [field.name]: declare(model, stem, freshFor(model, part, field)),
  };
}

function rasterFields(model: FitModel): SkyPart['fields'] {
  const [columns, rows, fieldOfView] = [RASTER_SIDE, RASTER_SIDE, '100 uas'];
  const fluxes = declare(model, 'pixels', {
    field: {
      ...{ columns, rows, fieldOfView, order: 2, centroidSd: 0.5 },
      correlationLength: { family: 'fixed', arguments: [2] },
      sd: { family: 'fixed', arguments: [0.6] },
      mean: [{ kind: 'gaussian', fields: { fwhm: '40 uas' } }],
    },
  });
  return { columns, rows, fieldOfView, fluxes };
}

/** A part whose every required field is a new parameter. */
export function newPart(
  model: FitModel,
  kind: SkyPart['kind'],
  description: PartDescription,
): SkyPart {
  if (kind === 'raster') return { kind, fields: rasterFields(model) };
  const part: SkyPart = { kind, fields: {} };
  for (const field of description.parameters) {
    if (!field.isOptional || kind === 'shift') freeField(model, part, field);
  }
  for (const { name, initial, isOptional } of description.settings) {
    if (!isOptional) part.fields = { ...part.fields, [name]: initial };
  }
  return part;
}

const stemOf = (quantity: Quantity): string => String(quantity).replace(/[[.].*/, '');

function namesIn({ fields = {}, parts = [], modifiers = [] }: SkyPart): string[] {
  return [
    ...Object.values(fields).flat().map(stemOf),
    ...[...parts, ...modifiers].flatMap(namesIn),
  ];
}

/** Drops the parameters that no part uses, and what was derived from them. */
function prune(model: FitModel): void {
  const used = new Set(model.sky.flatMap(namesIn));
  model.parameters = Object.fromEntries(
    Object.entries(model.parameters).filter(([name]) => used.has(name)),
  );
  const derived = Object.entries(model.derived ?? {}).filter(([, { of }]) =>
    of.every((name) => used.has(stemOf(name))),
  );
  model.derived = derived.length > 0 ? Object.fromEntries(derived) : undefined;
}

export function removePart(model: FitModel, place: Place): void {
  listAt(model, place).splice(place.at(-1) as number, 1);
  prune(model);
}

/** Takes a list with commas, or nothing to leave the field out. A name that is new becomes a parameter. */
export function typeField(
  model: FitModel,
  part: SkyPart,
  field: ParameterDescription,
  text: string,
): void {
  const entries = text
    .split(',')
    .map((entry) => entry.trim().replace('−', '-'))
    .filter(Boolean);
  if (entries.length === 0 && !field.isOptional) {
    throw new Error('Expected a number, or a name for a parameter.');
  }
  const { unit } = UNITS[field.unit];
  const quantities = entries.map((entry): Quantity => {
    if (Number.isFinite(Number(entry))) return unit ? `${entry} ${unit}` : Number(entry);
    if (/^[a-z]\w*$/i.test(entry) && !Object.hasOwn(model.parameters, entry)) {
      model.parameters[entry] =
        entries.length > 1
          ? { ...parameterFor(field), count: undefined }
          : freshFor(model, part, field);
    }
    return entry;
  });
  const others = Object.entries(part.fields ?? {}).filter(([name]) => name !== field.name);
  part.fields =
    quantities.length === 0
      ? Object.fromEntries(others)
      : { ...part.fields, [field.name]: quantities.length === 1 ? quantities[0] : quantities };
  prune(model);
}
