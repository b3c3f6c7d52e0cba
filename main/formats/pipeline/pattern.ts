import { existsSync, readdirSync } from 'node:fs';
import { isAbsolute, normalize, relative, resolve, sep } from 'node:path';

/** A piece of a path or value. Whatever a name stands for is text, and never a wildcard. */
export type Piece = { text: string } | { name: string } | { wildcard: '*' | '?' | '**/' };

const SPECIAL = /\$([$*?])|\$\{([^}]*)\}|\$([A-Za-z]\w*)|(\*\*\/|\*+|\?)/g;

/** `$name` and `${name}` are names. `$$`, `$*` and `$?` are those signs themselves. */
export function piecesOf(written: string): Piece[] {
  const pieces: Piece[] = [];
  let end = 0;
  for (const match of written.matchAll(SPECIAL)) {
    const [whole, sign, braced, bare] = match as (string | undefined)[];
    const text = written.slice(end, match.index) + (sign ?? '');
    if (text) pieces.push({ text });
    const name = braced ?? bare;
    if (name !== undefined) pieces.push({ name });
    else if (!sign) pieces.push({ wildcard: whole === '?' || whole === '**/' ? whole : '*' });
    end = match.index + match[0].length;
  }
  if (end < written.length) pieces.push({ text: written.slice(end) });
  return pieces;
}

/** Text written so that `piecesOf` reads it as itself. */
export const literally = (text: string): string => text.replace(/[$*?]/g, '$$$&');

export const spellingOf = (pieces: Piece[]): string =>
  pieces
    .map((piece) =>
      'text' in piece ? piece.text : 'name' in piece ? `$${piece.name}` : piece.wildcard,
    )
    .join('');

/** One spelling for each path: with forward slashes, and relative if it is in `folder`. */
export function pathFrom(folder: string, path: string): string {
  if (/^\w/.test(path) && !/\/[./]|\/$|[\\:]/.test(path)) return path;
  const way = relative(folder, resolve(folder, path)) || '.';
  const isOutside = isAbsolute(path) && way.split(sep)[0] === '..';
  return (isOutside ? resolve(normalize(path)) : way).split(sep).join('/');
}

const WILDCARDS = { '*': '[^/]*', '?': '[^/]', '**/': '(?:[^/]+/)*' };

/** Each name becomes a group that takes as little as it can, and the same text wherever it stands. */
export function expressionOf(pieces: Piece[]): RegExp {
  const seen = new Set<string>();
  const sources = pieces.map((piece) => {
    if ('text' in piece) return piece.text.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');
    if ('wildcard' in piece) return WILDCARDS[piece.wildcard];
    if (seen.has(piece.name)) return `\\k<${piece.name}>`;
    seen.add(piece.name);
    return `(?<${piece.name}>[^/]+?)`;
  });
  return new RegExp(`^${sources.join('')}$`, 's');
}

function levelsOf(pieces: Piece[]): Piece[][] {
  const levels: Piece[][] = [[]];
  for (const piece of pieces) {
    if ('wildcard' in piece && piece.wildcard === '**/') {
      const before = levels[levels.length - 1];
      before.push(before.length > 0 ? { wildcard: '*' } : piece);
      levels.push([]);
    } else if ('text' in piece) {
      piece.text.split('/').forEach((text, index) => {
        if (index > 0) levels.push([]);
        if (text) levels[levels.length - 1].push({ text });
      });
    } else levels[levels.length - 1].push(piece);
  }
  return levels;
}

function visibleEntries(folder: string): { name: string; isFolder: boolean }[] {
  try {
    return readdirSync(folder, { withFileTypes: true })
      .filter(({ name }) => !name.startsWith('.'))
      .map((entry) => ({ name: entry.name, isFolder: entry.isDirectory() }));
  } catch (error) {
    if (['ENOENT', 'ENOTDIR'].includes((error as NodeJS.ErrnoException).code ?? '')) return [];
    throw error;
  }
}

/** Numbers in names count as numbers, so that file 10 follows file 9, whatever the locale. */
export function inNaturalOrder<Item>(items: Item[], nameOf: (item: Item) => string): Item[] {
  const padded = (name: string): string =>
    name.replace(/\d+/g, (digits) => digits.padStart(24, '0')) + name;
  return items
    .map((item) => ({ item, key: padded(nameOf(item)) }))
    .sort((a, b) => Number(a.key > b.key) - Number(a.key < b.key))
    .map(({ item }) => item);
}

/** The files and folders that a pattern matches, spelt as the pattern spells them. Hidden ones never do. */
export function pathsMatching(folder: string, pieces: Piece[]): string[] {
  const levels = levelsOf(pieces);
  function walk(start: string, depth: number): string[] {
    if (depth === levels.length) return [start.slice(0, -1)];
    const level = levels[depth];
    if (level.every((piece) => 'text' in piece)) {
      const next = `${start}${spellingOf(level)}/`;
      const isThere = depth < levels.length - 1 || existsSync(resolve(folder, next));
      return isThere ? walk(next, depth + 1) : [];
    }
    const entries = visibleEntries(resolve(folder, start));
    if ('wildcard' in level[0] && level[0].wildcard === '**/') {
      const deeper = entries.filter(({ isFolder }) => isFolder);
      return [
        ...walk(start, depth + 1),
        ...deeper.flatMap(({ name }) => walk(`${start}${name}/`, depth)),
      ];
    }
    const expression = expressionOf(level);
    return entries.flatMap(({ name }) =>
      expression.test(name) ? walk(`${start}${name}/`, depth + 1) : [],
    );
  }
  return walk('', 0);
}
