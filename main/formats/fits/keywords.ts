import type { Keyword } from '../../science/visibilities/metadata.ts';
import type { FitsHeader } from './header.ts';
import type { Card } from './write-cards.ts';

/** Keywords that describe the bytes of one particular HDU, and must not travel to another. */
const STRUCTURAL =
  /^(SIMPLE|XTENSION|BITPIX|NAXIS\d*|EXTEND|BLOCKED|GROUPS|[PG]COUNT|BSCALE|BZERO|BLANK|END|HISTORY|CONTINUE|LONGSTRN|CHECKSUM|DATASUM|TFIELDS|THEAP|(CTYPE|CRVAL|CRPIX|CDELT|CROTA|CUNIT|PTYPE|PSCAL|PZERO|TTYPE|TFORM|TUNIT|TBCOL)\d+)$/;

const isFree = (name: string, known: ReadonlySet<string>): boolean =>
  !STRUCTURAL.test(name.toUpperCase()) && !known.has(name);

/** What a header says beyond its structure and the `known` names. Comments are one keyword. */
export function extraKeywords(
  header: FitsHeader,
  known: ReadonlySet<string>,
): Record<string, Keyword> {
  const entries = [...header.values].filter(([name]) => isFree(name, known));
  if (header.comments !== '') entries.push(['COMMENT', header.comments]);
  return Object.fromEntries(entries);
}

const NUMERIC =
  /^(DATAM(AX|IN)|EQUINOX|EPOCH|MJD-(OBS|AVG)|REST(FRQ|FREQ|WAV)|OBSGEO-[XYZ]|EXT(VER|LEVEL)|VELOSYS)$/;
const TEXTUAL =
  /^(ORIGIN|AUTHOR|CREATOR|REFERENC|OBSERVER|OBJECT|TELESCOP|INSTRUME|BUNIT|EXTNAME)$/;
const DATE = /^\d{4}-\d\d-\d\d(T\d\d:\d\d:\d\d(\.\d+)?)?$/;

/** The standard fixes the type of some keywords. */
function suitsName(name: string, value: Keyword): boolean {
  if (name.startsWith('DATE')) return typeof value === 'string' && DATE.test(value);
  if (NUMERIC.test(name)) return typeof value === 'number';
  return !TEXTUAL.test(name) || typeof value === 'string';
}

/**
 * A card cannot hold a list, so a list becomes JSON text. A value that the standard forbids under
 * its name goes after HIERARCH. `known` names are left out.
 */
export function keywordCards(
  keywords: Record<string, Keyword>,
  known: ReadonlySet<string>,
): Card[] {
  return Object.entries(keywords)
    .filter(([name]) => name.trim() !== '' && isFree(name, known))
    .map(([name, value]) => [
      suitsName(name, value) ? name : `HIERARCH ${name}`,
      Array.isArray(value) ? JSON.stringify(value) : value,
    ]);
}
