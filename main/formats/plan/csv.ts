import type { Entry } from './timetable.ts';

/** Quoted, and with an apostrophe where a spreadsheet would take it for a formula. */
export const textCell = (text: string): string =>
  `"${/^\s*[=+@-]/.test(text) ? "'" : ''}${text.replaceAll('"', '""')}"`;

const COLUMNS: Record<string, (entry: Entry) => string | number> = {
  target: ({ target }) => textCell(target),
  kind: ({ kind }) => kind,
  start_utc: ({ start }) => start,
  end_utc: ({ end }) => end,
  duration_s: ({ seconds }) => seconds,
  start_local: ({ localStart }) => localStart,
  start_lst: ({ lstStart }) => lstStart,
  ra_deg: ({ raDeg }) => raDeg.toFixed(7),
  dec_deg: ({ decDeg }) => decDeg.toFixed(7),
  start_elevation_deg: ({ startElevationDeg }) => startElevationDeg.toFixed(2),
  end_elevation_deg: ({ endElevationDeg }) => endElevationDeg.toFixed(2),
};

/** RFC 4180. Excel needs the byte-order mark to read names that are not ASCII. */
export function formatTimetableCsv(entries: Entry[]): string {
  const rows = entries.map((entry) => Object.values(COLUMNS).map((cell) => cell(entry)));
  const text = [Object.keys(COLUMNS), ...rows].map((row) => `${row.join(',')}\r\n`).join('');
  return /[^\r\n -~]/.test(text) ? `\ufeff${text}` : text;
}
