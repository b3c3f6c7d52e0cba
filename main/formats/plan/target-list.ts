import { ignoreWarnings, InputError, type Warn } from '../../science/errors.ts';
import type { Target } from '../../science/planning/plan.ts';
import { readText } from '../text/decode.ts';
import { type Column, hasHeader, Table, type TableKind } from '../text/table.ts';
import { parseTarget, TARGET_KEYS, type TargetFields, type TargetKey, targetOf } from './target.ts';

const TITLES: Record<TargetKey, RegExp> = {
  name: /^(name|target|source|object|field)(_?name)?$/,
  ra: /^_?(r\.?a\.?|right_ascension)(_?(j2000|2000|icrs|b1950|deg|hms|hours))?$/,
  dec: /^_?(dec?l?\.?|declination)(_?(j2000|2000|icrs|b1950|deg|dms))?$/,
  frame: /^(frame|equinox|epoch)$/,
  l: /^(l|glon)$/,
  b: /^(b|glat)$/,
  body: /^body$/,
  priority: /^priority$/,
  duration: /^duration(_(s|min|h|seconds|minutes|hours))?$/,
  calibrator: /^calibrator$/,
};

const TARGET_LIST: TableKind = {
  expected: 'a header such as "name, ra, dec"',
  isHeader(keys) {
    const has = (key: TargetKey): boolean => keys.some((title) => TITLES[key].test(title));
    const withName = keys.length === 1 || has('duration') || has('priority') || has('calibrator');
    return (has('ra') && has('dec')) || (has('l') && has('b')) || (has('name') && withName);
  },
};

const FRAME_IN_TITLE = /b?1950|fk4|fk5/;

const unitOf = ({ unit, key }: Column): string | undefined =>
  unit?.replace(/,? ?(b?1950|j?2000|icrs|fk[45]),? ?/, '') ||
  /_(s|min|h|seconds|minutes|hours)$/.exec(key)?.[1];

function* tableTargets(table: Table, warn: Warn): Generator<[Target, number]> {
  const columns = TARGET_KEYS.map((key) => [key, table.column(TITLES[key])] as const);
  for (const column of table.columns) {
    if (!column.title || columns.some(([, used]) => used === column)) continue;
    const remark = `the column "${column.title}" is not used. The columns are ${TARGET_KEYS.join(', ')}.`;
    warn(table.fault(remark).message);
  }
  const ra = table.column(TITLES.ra);
  const frame = FRAME_IN_TITLE.exec(`${ra?.key} ${ra?.unit}`)?.[0];
  for (const row of table.rows()) {
    const where = { file: table.file, line: row.line };
    const fields: TargetFields = frame ? { frame: { text: frame, place: where } } : {};
    for (const [key, column] of columns) {
      // A spreadsheet keeps such a cell as text only with an apostrophe before it.
      const text = column && table.text(row, column).replace(/^'(?=[=+@-])/, '');
      if (!column || !text) continue;
      fields[key] = {
        text,
        place: { ...where, part: `column "${column.title}"` },
        unit: unitOf(column),
      };
    }
    yield [targetOf(fields, where), row.line];
  }
}

function* typedTargets(text: string, file: string): Generator<[Target, number]> {
  for (const [index, line] of text.split('\n').entries()) {
    if (!/^\s*#|^[\s,;|"]*$/.test(line))
      yield [parseTarget(line, { file, line: index + 1 }), index + 1];
  }
}

/**
 * A table with a header, or else a target on each line.
 *
 * @param file what messages call the text
 */
export function parseTargetList(
  pasted: string,
  file = 'The pasted list',
  warn: Warn = ignoreWarnings,
): Target[] {
  const text = pasted
    .replace(/\r\n?/g, '\n')
    .replace(/^```.*/gm, '')
    .replace(/[\u00a0\uff01-\uff5e]/g, (wide) => wide.normalize('NFKC'));
  const rows = hasHeader(text, TARGET_LIST)
    ? tableTargets(new Table(file, text, TARGET_LIST), warn)
    : typedTargets(text, file);
  const lines = new Map<string, number>();
  const targets = Array.from(rows, ([target, line]) => {
    const earlier = lines.get(target.name);
    lines.set(target.name, line);
    if (earlier === undefined) return target;
    throw new InputError(
      `expected a name not used already, found "${target.name}", as on line ${earlier}.`,
      { file, line },
    );
  });
  if (targets.length === 0) throw new InputError('expected targets, found none.', { file });
  return targets;
}

export const readTargetList = (file: string, warn?: Warn): Target[] =>
  parseTargetList(readText(file), file, warn);
