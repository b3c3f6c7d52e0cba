import {
  type Document,
  isAlias,
  isMap,
  isNode,
  isScalar,
  isSeq,
  LineCounter,
  parseDocument,
} from 'yaml';
import { describePlace, InputError, type Place, type Warn } from '../../science/errors.ts';
import { quoted, readText } from './decode.ts';
import { parseNumber } from './numbers.ts';

interface Source {
  file: string;
  document: Document;
  lines: LineCounter;
}

/** Aliases may merge mappings only this deep, which also stops those that refer to themselves. */
const DEEPEST_MERGE = 4;

/** A value in a YAML file, which knows its line. Scalars stay text until they are asked for. */
export class YamlValue {
  readonly place: Place;
  readonly #source: Source;
  readonly #node: unknown;
  #entries?: Map<string, YamlValue>;

  /** @param anchor the node whose line is reported */
  constructor(source: Source, node: unknown, keyPath?: string, anchor = node) {
    const offset = isNode(anchor) ? anchor.range?.[0] : undefined;
    const line = offset === undefined ? undefined : source.lines.linePos(offset).line;
    this.place = { file: source.file, line, part: keyPath };
    this.#source = source;
    this.#node = isAlias(node) ? node.resolve(source.document) : node;
  }

  get tag(): string | undefined {
    return isNode(this.#node) ? this.#node.tag : undefined;
  }

  get kind(): 'mapping' | 'list' | 'scalar' | 'empty' {
    const node = this.#node;
    if (isMap(node)) return 'mapping';
    if (isSeq(node)) return 'list';
    if (!isScalar(node)) return 'empty';
    return node.type === 'PLAIN' && /^(~|null|)$/i.test(String(node.value)) ? 'empty' : 'scalar';
  }

  fault(cause: string): InputError {
    return new InputError(cause, this.place);
  }

  /** A warning's text. */
  remark(text: string): string {
    return `${describePlace(this.place)}: ${text}`;
  }

  mismatch(expected: string): InputError {
    const { kind } = this;
    const found =
      kind === 'scalar' ? quoted(this.text()) : kind === 'empty' ? 'nothing' : `a ${kind}`;
    return this.fault(`expected ${expected}, found ${found}.`);
  }

  text(expected = 'text'): string {
    if (this.kind !== 'scalar' || !isScalar(this.#node)) throw this.mismatch(expected);
    return String(this.#node.value).trim();
  }

  number(expected: string, accepts: (value: number) => boolean = () => true): number {
    const text = this.text(expected).replaceAll('_', '');
    const value = text.includes(',') ? undefined : parseNumber(text);
    if (value === undefined || !accepts(value)) throw this.mismatch(expected);
    return value;
  }

  positive(expected: string): number {
    return this.number(`${expected} above zero`, (value) => value > 0);
  }

  wholeNumber(expected: string, least = 0): number {
    return this.number(expected, (value) => Number.isSafeInteger(value) && value >= least);
  }

  boolean(): boolean {
    const word = this.choice(
      ['true', 'false', 'yes', 'no', 'on', 'off', '1', '0'],
      'true or false',
    );
    return ['true', 'yes', 'on', '1'].includes(word);
  }

  /** One of some words, in any letter case. */
  choice<Word extends string>(
    words: readonly Word[],
    expected = `one of ${words.join(', ')}`,
  ): Word {
    const text = this.text(expected).toLowerCase();
    const word = words.find((known) => known.toLowerCase() === text);
    if (word === undefined) throw this.mismatch(expected);
    return word;
  }

  /** A list's items. Anything else is a list of one. */
  items(): YamlValue[] {
    if (!isSeq(this.#node)) return [this];
    return this.#node.items.map((item) => new YamlValue(this.#source, item, this.place.part));
  }

  /** A mapping's values, by their keys as typed. */
  entries(depth = 0): Map<string, YamlValue> {
    if (this.#entries) return this.#entries;
    const entries = new Map<string, YamlValue>();
    if (this.kind === 'empty') return entries;
    if (!isMap(this.#node) || depth > DEEPEST_MERGE) throw this.mismatch('"key: value" lines');
    for (const { key, value } of this.#node.items) {
      const name = new YamlValue(this.#source, key, this.place.part).text('a key');
      const keyPath = [this.place.part, name].filter(Boolean).join('.');
      const entry = new YamlValue(this.#source, value, keyPath, key);
      if (name !== '<<') entries.set(name, entry);
      else {
        const merged = entry.items().flatMap((item) => [...item.entries(depth + 1)]);
        for (const [other, inherited] of merged)
          if (!entries.has(other)) entries.set(other, inherited);
      }
    }
    return (this.#entries = entries);
  }

  /** The value of a key in any letter case, unless it is absent or empty. */
  get(key: string): YamlValue | undefined {
    const entries = this.entries();
    const typed = [...entries.keys()].find((name) => name.toLowerCase() === key.toLowerCase());
    const entry = entries.get(key) ?? entries.get(typed ?? key);
    return entry?.kind === 'empty' ? undefined : entry;
  }

  require(key: string): YamlValue {
    const entry = this.get(key);
    if (entry) return entry;
    const given = [...this.entries()].filter(([, value]) => value.kind !== 'empty');
    const found = given.length > 0 ? `only ${given.map(([name]) => name).join(', ')}` : 'nothing';
    throw this.fault(`expected a value for "${key}", found ${found}.`);
  }

  /** Warns of each key that will have no effect. */
  warnOfOtherKeys(known: readonly string[], warn: Warn): void {
    const keys = new Set(known.map((key) => key.toLowerCase()));
    for (const [name, entry] of this.entries()) {
      if (keys.has(name.toLowerCase())) continue;
      warn(entry.remark(`this key is not used. The keys here are ${known.join(', ')}.`));
    }
  }
}

export const readYaml = (file: string): YamlValue => parseYaml(readText(file), file);

/** @param file the text's name in messages */
export function parseYaml(text: string, file: string): YamlValue {
  const lines = new LineCounter();
  const options = { schema: 'failsafe', lineCounter: lines, prettyErrors: false } as const;
  const document = parseDocument(text, options);
  const error = document.errors.at(0);
  if (error) {
    const cause = `this is not valid YAML. ${error.message.split(/[;\n]/)[0].slice(0, 200)}.`;
    throw new InputError(cause, { file, line: lines.linePos(error.pos[0]).line });
  }
  return new YamlValue({ file, document, lines }, document.contents);
}
