import type { Kind } from '../../science/models/model.ts';
import { PARTS } from '../../science/models/parts/table.ts';
import type { Quantity, SkyPart } from '../../science/vlbi/fitting/description.ts';
import type { YamlValue } from '../text/yaml.ts';
import { countIn, filledItems, Section, wordIn } from './section.ts';

const KINDS: SkyPart['kind'][] = [...(Object.keys(PARTS) as Kind[]), 'file'];
const MODIFIERS = KINDS.filter(
  (kind) => kind !== 'file' && ['model', 'models'].includes(PARTS[kind].children[0]),
);

/** These also stop aliases that refer to themselves, or multiply without end. */
const DEEPEST = 16;
const MOST_PARTS = 1000;

export function quantityIn(value: YamlValue): Quantity {
  const text = value.text("a number or a parameter's name").replaceAll('−', '-');
  return text !== '' && Number.isFinite(Number(text)) ? Number(text) : text;
}

function fieldsIn(kind: SkyPart['kind'], section: Section<string>): SkyPart['fields'] {
  if (kind === 'file') return { path: section.required('path').text('a path') };
  const fields: SkyPart['fields'] = {};
  const { parameters, settings } = PARTS[kind];
  for (const field of [...parameters, ...settings]) {
    const { name, isOptional } = field;
    const value = isOptional ? section.optional(name, (given) => given) : section.required(name);
    if (!value) continue;
    if ('choices' in field) fields[name] = wordIn(value, field.choices, `a kind of ${name}`);
    else if ('type' in field) fields[name] = countIn(value, ...field.domain);
    else fields[name] = value.kind === 'list' ? value.items().map(quantityIn) : quantityIn(value);
  }
  return fields;
}

function keysOf(kind: SkyPart['kind']): string[] {
  if (kind === 'file') return ['path'];
  const { parameters, settings, children } = PARTS[kind];
  const names = [...parameters, ...settings].map(({ name }) => name);
  return children.length > 0 ? [...names, 'parts'] : names;
}

export function readParts(list: YamlValue): SkyPart[] {
  let count = 0;
  function partIn(value: YamlValue, depth: number, isModifier = false): SkyPart {
    if (depth > DEEPEST || ++count > MOST_PARTS) {
      throw value.fault(`expected at most ${MOST_PARTS} parts, ${DEEPEST} deep, found more.`);
    }
    const kind = isModifier
      ? wordIn(value.require('kind'), MODIFIERS, 'a kind of modifier')
      : wordIn(value.require('kind'), KINDS, 'a kind of component');
    const section = new Section(value, [
      'kind',
      ...keysOf(kind),
      ...(isModifier ? [] : ['modifiers']),
    ]);
    const inner = (key: string): SkyPart[] | undefined =>
      section.optional(key, (given) =>
        given.items().map((item) => partIn(item, depth + 1, key === 'modifiers')),
      );
    return {
      kind,
      fields: fieldsIn(kind, section),
      parts: inner('parts'),
      modifiers: inner('modifiers'),
    };
  }
  return filledItems(list, 'the parts of a sky').map((item) => partIn(item, 0));
}
