import { type Piece, piecesOf } from '../../formats/pipeline/pattern.ts';
import { BUILT_IN_NAMES } from '../../formats/pipeline/read.ts';
import type { YamlValue } from '../../formats/text/yaml.ts';

/** What the built-in names stand for in one step. */
export type Bindings = Partial<Record<string, string>>;

const LACKING: Bindings = {
  night: 'a step with "per: night" or "per: file"',
  file: 'a step with "per: file"',
  part: 'a step with "parts"',
  parts: 'a step with "parts"',
  raw: 'the whole value of an input',
};

/** Stops variables that are made of each other, and lists of lists that multiply without end. */
const DEEPEST = 8;
const MOST_VALUES = 100_000;

/** Fills in the `$names` of a pipeline's values. */
export class Variables {
  readonly #values: Map<string, YamlValue>;
  readonly #parsed = new WeakMap<YamlValue, Piece[][]>();

  constructor(values: Map<string, YamlValue>) {
    this.#values = values;
  }

  #itemsOf(value: YamlValue): Piece[][] {
    const items =
      this.#parsed.get(value) ??
      (value.kind === 'empty' ? [] : value.items().map((item) => piecesOf(item.text())));
    this.#parsed.set(value, items);
    return items;
  }

  /** A variable that is a mapping has a value for each night. */
  #valueOf(name: string, bindings: Bindings, user: YamlValue): YamlValue | undefined {
    const value = this.#values.get(name);
    if (!value) {
      const names = [...BUILT_IN_NAMES, ...this.#values.keys()].map((known) => `$${known}`);
      throw user.fault(
        LACKING[name]
          ? `$${name} has a meaning only as or in ${LACKING[name]}.`
          : `there is no variable $${name}. The variables are ${names.join(', ')}. A step's name must be the whole value of an input, and a dollar sign is written $$.`,
      );
    }
    if (value.kind !== 'mapping') return value;
    if (bindings.night === undefined) {
      throw user.fault(`$${name} differs by night, so it needs ${LACKING.night}.`);
    }
    return value.entries().get(bindings.night) ?? value.get('default');
  }

  /**
   * Each item of a value, with only text, wildcards and the `open` names left. A variable that is a
   * list makes an item for each of its own, and one that is empty makes none.
   */
  fill(
    value: YamlValue,
    bindings: Bindings,
    open: string[] = [],
    user = value,
    depth = 0,
  ): Piece[][] {
    if (depth > DEEPEST) throw value.fault('this variable is made from itself. Give it a value.');
    return this.#itemsOf(value).flatMap((pieces) => {
      let filled: Piece[][] = [[]];
      for (const piece of pieces) {
        const text =
          'name' in piece && Object.hasOwn(bindings, piece.name) ? bindings[piece.name] : undefined;
        if (text !== undefined || !('name' in piece) || open.includes(piece.name)) {
          for (const start of filled) start.push(text === undefined ? piece : { text });
          continue;
        }
        const inner = this.#valueOf(piece.name, bindings, user);
        const ends = inner ? this.fill(inner, bindings, open, user, depth + 1) : [];
        if (filled.length * ends.length > MOST_VALUES)
          throw user.fault('this makes too many values.');
        filled = filled.flatMap((start) => ends.map((end) => [...start, ...end]));
      }
      return filled;
    });
  }

  /** The value of a variable that stands for `$raw` or for a step. */
  aliasOf(name: string): YamlValue | undefined {
    const value = this.#values.get(name);
    const target = value?.kind === 'scalar' ? /^\$\{?([\w-]+)/.exec(value.text())?.[1] : undefined;
    return target === undefined || this.#values.has(target) ? undefined : value;
  }

  /** The nights that variables have values for. */
  nightEntries(): [string, YamlValue][] {
    return [...this.#values.values()]
      .flatMap((value) => (value.kind === 'mapping' ? [...value.entries()] : []))
      .filter(([night]) => night.toLowerCase() !== 'default');
  }
}
