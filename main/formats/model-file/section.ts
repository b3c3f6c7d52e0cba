import { nearestHint } from '../../science/numerics/spelling.ts';
import { quoted } from '../text/decode.ts';
import type { YamlValue } from '../text/yaml.ts';

/** `uv_min`, `uv-min` and `uvMin` are one word. */
export const plainWord = (text: string): string => text.toLowerCase().replace(/[\s_-]/g, '');

/** One of the known words, however its parts are joined. */
function knownWord<Word extends string>(
  typed: string,
  known: readonly Word[],
  what: string,
  blamed: YamlValue,
): Word {
  const word = known.find((candidate) => plainWord(candidate) === plainWord(typed));
  if (word !== undefined) return word;
  const hint = nearestHint(typed, known);
  throw blamed.fault(
    `expected ${what}, found ${quoted(typed)}.${hint} The choices are ${known.join(', ')}.`,
  );
}

export const wordIn = <Word extends string>(
  value: YamlValue,
  known: readonly Word[],
  what: string,
): Word => knownWord(value.text(what), known, what, value);

/** A mapping whose keys are all known. A misspelt key would change the fit, so it is refused. */
export class Section<Key extends string> {
  readonly #whole: YamlValue;
  readonly #values = new Map<Key, YamlValue>();

  constructor(whole: YamlValue, keys: readonly Key[]) {
    this.#whole = whole;
    for (const [typed, value] of whole.entries()) {
      const key = knownWord(typed, keys, 'a known key', value);
      if (this.#values.has(key)) throw value.fault(`"${key}" is given twice. Keep one.`);
      this.#values.set(key, value);
    }
  }

  /** The keys that are written, with or without a value. */
  get keys(): Key[] {
    return [...this.#values.keys()];
  }

  optional<T>(key: Key, read: (value: YamlValue) => T): T | undefined {
    const value = this.#values.get(key);
    return value && value.kind !== 'empty' ? read(value) : undefined;
  }

  required(key: Key): YamlValue {
    const value = this.#values.get(key);
    if (value && value.kind !== 'empty') return value;
    throw (value ?? this.#whole).fault(`expected a value for "${key}", found nothing.`);
  }
}

export function filledItems(value: YamlValue, expected: string): YamlValue[] {
  const items = value.items();
  if (items.length === 0) throw value.fault(`expected ${expected}, found an empty list.`);
  return items;
}

export const numbersIn = (value: YamlValue): number[] =>
  value.items().map((item) => item.number('a number'));

export const countIn = (value: YamlValue, least: number, most: number): number =>
  value.number(
    `a whole number from ${least} to ${most}`,
    (count) => Number.isInteger(count) && count >= least && count <= most,
  );

export function mappingIn<T>(
  value: YamlValue,
  read: (entry: YamlValue, name: string) => T,
): Record<string, T> {
  return Object.fromEntries([...value.entries()].map(([name, entry]) => [name, read(entry, name)]));
}
