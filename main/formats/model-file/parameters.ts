import {
  type Derived,
  type FieldDescription,
  FORMULAS,
  type Parameter,
} from '../../science/vlbi/fitting/description.ts';
import { type UnitName, unitNamed, UNITS } from '../../science/vlbi/fitting/units.ts';
import {
  PRIOR_FAMILIES,
  type PriorDescription,
  type PriorFamily,
} from '../../science/vlbi/prior-families.ts';
import { quoted } from '../text/decode.ts';
import type { YamlValue } from '../text/yaml.ts';
import { countIn, mappingIn, numbersIn, Section } from './section.ts';
import { quantityIn, readParts } from './sky.ts';

const FAMILIES = Object.keys(PRIOR_FAMILIES) as PriorFamily[];
const MOST_PIXELS_ACROSS = 256;
const LONGEST_LIST = MOST_PIXELS_ACROSS ** 2;
const A_PRIOR = 'a prior, such as { uniform: [20, 60] }';

export function readPrior(value: YamlValue): PriorDescription {
  if (value.kind !== 'mapping') throw value.mismatch(A_PRIOR);
  const section = new Section(value, [...FAMILIES, 'lower', 'upper']);
  const named = FAMILIES.filter((family) => section.keys.includes(family));
  if (named.length !== 1) {
    throw value.fault(`expected ${A_PRIOR}, found ${named.join(' and ') || 'an empty one'}.`);
  }
  const [lower, upper] = (['lower', 'upper'] as const).map((key) =>
    section.optional(key, (limit) => limit.number('a limit')),
  );
  return { family: named[0], arguments: numbersIn(section.required(named[0])), lower, upper };
}

function unitIn(value: YamlValue): UnitName {
  const expected = `one of the units ${Object.keys(UNITS).join(', ')}`;
  const unit = unitNamed(value.text(expected));
  if (!unit) throw value.mismatch(expected);
  return unit;
}

function fieldIn(value: YamlValue): FieldDescription {
  const keys = [
    'columns',
    'rows',
    'correlationLength',
    'sd',
    'order',
    'gives',
    'mean',
    'fieldOfView',
    'centroidSd',
  ] as const;
  const section = new Section(value, keys);
  return {
    columns: countIn(section.required('columns'), 1, MOST_PIXELS_ACROSS),
    rows: countIn(section.required('rows'), 1, MOST_PIXELS_ACROSS),
    correlationLength: readPrior(section.required('correlationLength')),
    sd: readPrior(section.required('sd')),
    order: section.optional('order', (order) => (countIn(order, 1, 2) === 1 ? 1 : 2)),
    gives: section.optional('gives', (gives) => gives.choice(['fractions', 'values'])),
    mean: section.optional('mean', readParts),
    centroidSd: section.optional('centroidSd', (sd) => sd.positive('a number of pixels')),
    fieldOfView: section.optional('fieldOfView', quantityIn),
  };
}

function requireName(name: string, value: YamlValue): void {
  if (/^[A-Za-z]\w{0,63}$/.test(name)) return;
  throw value.fault(
    `expected a name of letters and digits that begins with a letter, found ${quoted(name)}.`,
  );
}

function parameterIn(value: YamlValue, name: string): Parameter {
  requireName(name, value);
  if (value.kind !== 'mapping')
    throw value.mismatch('a prior, such as { prior: { uniform: [20, 60] } }');
  if (value.get('field'))
    return { field: fieldIn(new Section(value, ['field']).required('field')) };
  const length = (given: YamlValue): number => countIn(given, 1, LONGEST_LIST);
  if (value.get('dirichlet')) {
    const section = new Section(value, ['dirichlet', 'count', 'start']);
    return {
      dirichlet: numbersIn(section.required('dirichlet')),
      count: section.optional('count', length),
      start: section.optional('start', numbersIn),
    };
  }
  const section = new Section(value, ['prior', 'unit', 'count', 'start', 'dirichlet', 'field']);
  return {
    prior: readPrior(section.required('prior')),
    unit: section.optional('unit', unitIn),
    count: section.optional('count', length),
    start: section.optional('start', (start) =>
      start.kind === 'list' ? numbersIn(start) : start.number("a number, in the parameter's unit"),
    ),
  };
}

export const readParameters = (value: YamlValue): Record<string, Parameter> =>
  mappingIn(value, parameterIn);

export function readDerived(value: YamlValue): Record<string, Derived> {
  return mappingIn(value, (entry, name) => {
    requireName(name, entry);
    const section = new Section(entry, Object.keys(FORMULAS) as Derived['formula'][]);
    const [formula] = section.keys;
    const names = section.keys.length === 1 ? section.required(formula).items() : [];
    if (names.length !== 2)
      throw entry.mismatch('one formula of two parameters, such as { ratio: [a, b] }');
    return { formula, of: names.map((item) => item.text("a parameter's name")) };
  });
}
