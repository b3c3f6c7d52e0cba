import { InputError } from '../../science/errors.ts';
import { MOUNTS } from '../../science/telescopes/telescope.ts';
import { blamingKey, ModelFault } from '../../science/vlbi/faults.ts';
import { constantOf } from '../../science/vlbi/fitting/units.ts';
import {
  type Instrument,
  JONES_QUANTITIES,
  type JonesTerm,
  type Reference,
  SEGMENTATIONS,
  type Segmentation,
  type StationFacts,
  type StationQuantity,
} from '../../science/vlbi/instrument/description.ts';
import { buildPrior, type PriorDescription } from '../../science/vlbi/prior-families.ts';
import type { YamlValue } from '../text/yaml.ts';
import { readPrior } from './parameters.ts';
import { filledItems, mappingIn, Section, wordIn } from './section.ts';

const KINDS = ['gain', 'leakage', 'generic', 'feedRotation', 'response', 'product', 'sum'] as const;
const DEEPEST = 3;
const MOST_TERMS = 8;

/** Runs `action`, and lays any fault of the input at this value's line. */
function blaming<T>(value: YamlValue, action: () => T): T {
  try {
    return blamingKey([], action);
  } catch (error) {
    throw error instanceof ModelFault ? new InputError(error.reason, value.place) : error;
  }
}

function priorIn(value: YamlValue): PriorDescription {
  const prior = readPrior(value);
  blaming(value, () => buildPrior(prior));
  return prior;
}

const segmentationIn = (value: YamlValue): Segmentation =>
  wordIn(value, SEGMENTATIONS, 'a span of time');

function referenceIn(value: YamlValue): Reference {
  if (value.kind === 'scalar') {
    return value.text().toLowerCase() === 'sefd' ? { sefdRank: 1 } : { station: value.text() };
  }
  const section = new Section(value, ['station', 'sefdRank', 'value']);
  const held = section.optional('value', (given) => given.number('a number'));
  const station = section.optional('station', (given) => given.text('a station'));
  const sefdRank = section.optional('sefdRank', (given) => given.wholeNumber('a rank from 1', 1));
  if (station !== undefined && sefdRank === undefined) return { station, value: held };
  if (station === undefined && sefdRank !== undefined) return { sefdRank, value: held };
  throw value.fault('expected either "station" or "sefdRank". Give one.');
}

function quantityIn(value: YamlValue): StationQuantity {
  const section = new Section(value, ['per', 'prior', 'stations', 'reference']);
  return {
    per: segmentationIn(section.required('per')),
    prior: priorIn(section.required('prior')),
    stations: section.optional('stations', (stations) =>
      mappingIn(stations, (entry) => {
        const own = new Section(entry, ['per', 'prior']);
        return { per: own.optional('per', segmentationIn), prior: own.optional('prior', priorIn) };
      }),
    ),
    reference: section.optional('reference', referenceIn),
  };
}

function termIn(value: YamlValue, depth: number): JonesTerm {
  const kind = wordIn(value.require('kind'), KINDS, 'a kind of Jones term');
  const flag = (key: string): boolean | undefined =>
    new Section(value, ['kind', key]).optional(key, (given) => given.boolean());
  if (kind === 'feedRotation') return { kind, inverse: flag('inverse') };
  if (kind === 'response') return { kind, rotation: flag('rotation') };
  if (kind === 'product' || kind === 'sum') {
    return {
      kind,
      terms: termsIn(new Section(value, ['kind', 'terms']).required('terms'), depth + 1),
    };
  }
  const known = JONES_QUANTITIES[kind];
  const section = new Section(value, ['kind', 'name', ...known]);
  const given = known.filter((key) => section.keys.includes(key));
  if (given.length === 0) throw value.fault(`expected some of ${known.join(', ')}, found none.`);
  const name = section.optional('name', (typed) => {
    if (!/^[A-Za-z]\w*$/.test(typed.text())) throw typed.mismatch('a name of letters and digits');
    return typed.text();
  });
  const quantities = Object.fromEntries(
    given.map((key) => [key, quantityIn(section.required(key))]),
  );
  return { kind, name, quantities };
}

function termsIn(value: YamlValue, depth: number): JonesTerm[] {
  const items = depth === 0 ? value.items() : filledItems(value, 'Jones terms');
  if (depth > DEEPEST || items.length > MOST_TERMS) {
    throw value.fault(`expected at most ${MOST_TERMS} terms, ${DEEPEST} deep, found more.`);
  }
  return items.map((item) => termIn(item, depth));
}

function factsIn(value: YamlValue): StationFacts {
  const section = new Section(value, ['sefd', 'feeds', 'mount', 'feedOffset']);
  return {
    sefd: section.optional('sefd', (given) => given.positive('an SEFD in Jy')),
    feeds: section.optional('feeds', (given) => given.choice(['circular', 'linear'])),
    mount: section.optional('mount', (given) => wordIn(given, MOUNTS, 'a kind of mount')),
    feedOffset: section.optional('feedOffset', (given) =>
      blaming(given, () => constantOf(given.text('an angle'), 'angle')),
    ),
  };
}

export function readInstrument(value: YamlValue): Instrument {
  const section = new Section(value, ['terms', 'stations']);
  return {
    terms: section.optional('terms', (terms) => termsIn(terms, 0)) ?? [],
    stations: section.optional('stations', (stations) => mappingIn(stations, factsIn)),
  };
}
