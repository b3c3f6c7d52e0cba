import { InputError } from '../../science/errors.ts';
import { statInput } from '../files/access.ts';
import { textBlocks, textLines } from '../text/blocks.ts';
import { readYaml, type YamlValue } from '../text/yaml.ts';

/** A key, or `-` for a list's item, with its value if that is a scalar. The top has depth 0. */
export interface YamlEvent {
  depth: number;
  key: string;
  text?: string;
  line: number;
}

/** Brackets, anchors, aliases, tags and folded text, where a value starts. */
const BEYOND_PLAIN_BLOCKS = /(?:^ *|[:-] +)[[{&*!|>?]/m;
const KEY_AND_VALUE = /^("(?:[^"\\]|\\.)*"|'(?:[^']|'')*'|.*?)\s*(?::(?:\s+(.*))?)$/;

function unquote(text: string): string {
  if (text.length < 2 || text[0] !== text.at(-1)) return text;
  if (text[0] === "'") return text.slice(1, -1).replaceAll("''", "'");
  return text[0] === '"' ? text.slice(1, -1).replace(/\\(["\\])/g, '$1') : text;
}

/** The plain block style that programs write, a line at a time, since lists run to gigabytes. */
function* scanBlocks(file: string): Generator<YamlEvent> {
  // A dash counts as half a column in, so that a list may start level with its key.
  const columns: number[] = [];
  const depthAt = (column: number): number => {
    while (columns.length > 0 && columns[columns.length - 1] >= column) columns.pop();
    return columns.push(column) - 1;
  };
  for (const { text: whole, line } of textLines(file)) {
    const text = whole.trimEnd();
    let column = text.search(/\S/);
    if (column < 0 || text[column] === '#' || text === '---' || text === '...') continue;
    if (text.lastIndexOf('\t', column) >= 0) {
      throw new InputError('expected spaces to indent this line, found a tab.', { file, line });
    }
    if (text[column] === '-' && (text[column + 1] ?? ' ') === ' ') {
      yield { depth: depthAt(column + 0.5), key: '-', line };
      for (column++; text[column] === ' ';) column++;
      if (column === text.length || text[column] === '#') continue;
    }
    const [, key, value] = (KEY_AND_VALUE.exec(text.slice(column)) ?? []) as Partial<string[]>;
    if (key === undefined)
      throw new InputError('expected "key: value" on this line.', { file, line });
    const bare = value?.includes('#') ? value.replace(/(^|\s+)#.*/, '') : value;
    yield {
      depth: depthAt(column),
      key: unquote(key),
      text: bare ? unquote(bare) : undefined,
      line,
    };
  }
}

/** Nothing in a source list lies deeper. */
const DEEPEST = 6;

function* walk(value: YamlValue, depth: number): Generator<YamlEvent> {
  if (depth > DEEPEST || value.kind === 'scalar' || value.kind === 'empty') return;
  const children =
    value.kind === 'list' ? value.items().map((item) => ['-', item] as const) : value.entries();
  for (const [key, child] of children) {
    yield {
      depth,
      key,
      text: child.kind === 'scalar' ? child.text() : undefined,
      line: child.place.line ?? 1,
    };
    yield* walk(child, depth + 1);
  }
}

/** Aliases may repeat values, but not without bound. */
const VALUES_PER_BYTE = 20;

function* walkDocument(file: string): Generator<YamlEvent> {
  let left = VALUES_PER_BYTE * statInput(file).size;
  for (const event of walk(readYaml(file), 0)) {
    if (left-- < 0)
      throw new InputError('its aliases repeat too much. Write the list out.', {
        file,
        line: event.line,
      });
    yield event;
  }
}

export function yamlEvents(file: string): Iterable<YamlEvent> {
  for (const block of textBlocks(file))
    if (BEYOND_PLAIN_BLOCKS.test(block)) return walkDocument(file);
  return scanBlocks(file);
}
