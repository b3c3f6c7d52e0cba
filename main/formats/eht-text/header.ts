import { isUsableJd, MJD_ZERO_JD } from '../../science/astrometry/time.ts';
import { DEGREE, HOUR_ANGLE } from '../../science/constants.ts';
import { InputError } from '../../science/errors.ts';
import type { Mount } from '../../science/telescopes/telescope.ts';
import type { Station, VlbiObservation } from '../../science/vlbi/observation.ts';
import { mismatch, readField } from '../text/fields.ts';
import { parseNumber } from '../text/numbers.ts';

export interface Header extends Pick<VlbiObservation, 'source' | 'direction' | 'stations'> {
  midnightJd: number;
  frequency: number;
}

const HERTZ: Record<string, number> = { hz: 1, khz: 1e3, mhz: 1e6, ghz: 1e9 };

/** By the factors of parallactic angle and elevation in the feed rotation. */
const MOUNTS: Partial<Record<string, Mount>> = {
  '0 0': 'equatorial',
  '1 0': 'alt-az',
  '1 1': 'alt-az+nasmyth-r',
  '1 -1': 'alt-az+nasmyth-l',
};

/** Name, X, Y, Z, then SEFDs and, in the longer form, feed rotation. */
function stationIn(line: string): Station[] {
  const [name, ...cells] = line.replace(/^\s*#/, '').trim().split(/\s+/);
  const numbers = cells.flatMap((cell) => parseNumber(cell) ?? []);
  if (numbers.length < 4 || numbers.length < cells.length) return [];
  const [x, y, z, sefd] = numbers;
  const station: Station = { name, position: [x, y, z], feeds: 'circular' };
  if (sefd > 0) station.sefd = sefd;
  if (numbers.length < 8) return [station];
  const mount = MOUNTS[`${numbers[5]} ${numbers[6]}`] ?? 'other';
  return [{ ...station, mount, feedOffset: numbers[7] * DEGREE }];
}

/** The notes above the table: `SRC:M87,DATE(MJD):57854,FREQ:227.07GHz`, or one to a line. */
export function readHeader(file: string, lines: string[]): Header {
  const find = (pattern: RegExp): { parts: string[]; line: number } | undefined => {
    const index = lines.findIndex((line) => pattern.test(line));
    return index < 0 ? undefined : { parts: pattern.exec(lines[index]) ?? [], line: index + 1 };
  };
  const required = (pattern: RegExp, example: string): { parts: string[]; line: number } => {
    const found = find(pattern);
    if (found) return found;
    const cause = `expected a note such as "# ${example}" above the table, found none. Add it.`;
    throw new InputError(cause, { file, line: 1 });
  };
  const date = required(/\bMJD\)?\s*:\s*([^\s,;"|]*)/i, 'MJD: 57854');
  const isDate = (mjd: number): boolean => isUsableJd(mjd + MJD_ZERO_JD);
  const dateRule = { expected: 'a modified Julian date', accepts: isDate };
  const band = required(
    /\b(?:FREQ|RF)\s*:\s*(\d[\d.,e+]*\d|\d)?\s*([kMG]?Hz)?/i,
    'FREQ: 227.07GHz',
  );
  const [, typed, unit = 'GHz'] = band.parts as Partial<string[]>;
  const frequency = Number(typed?.replace(',', '.')) * HERTZ[unit.toLowerCase()];
  if (!(frequency > 0 && frequency < Infinity)) {
    throw mismatch('a frequency', typed, { file, line: band.line });
  }
  const [ra, dec] = [
    /\bRA:\s*(-?\d+) h\s+(\d+) m\s+([\d.]+)/,
    /\bDEC:\s*(-?\d+) deg\s+(\d+) m\s+([\d.]+)/,
  ]
    .map((pattern) => find(pattern)?.parts.slice(1) ?? [''])
    .map(([whole, minutes, seconds]) => {
      const size = Math.abs(Number(whole)) + Number(minutes) / 60 + Number(seconds) / 3600;
      return whole.startsWith('-') ? -size : size;
    });
  return {
    source:
      find(/\bSRC\s*:([^,;\t"|]*)/i)
        ?.parts[1].replace(/DATE\(.*/i, '')
        .trim() ?? '',
    direction: Number.isFinite(ra + dec) ? { ra: ra * HOUR_ANGLE, dec: dec * DEGREE } : undefined,
    stations: lines.flatMap(stationIn),
    midnightJd: MJD_ZERO_JD + readField(date.parts[1], dateRule, { file, line: date.line }),
    frequency,
  };
}
