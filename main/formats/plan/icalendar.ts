import { createHash } from 'node:crypto';
import { type Entry, formatPlace } from './timetable.ts';

const LINE_BYTES = 75;

const escaped = (text: string): string =>
  text
    .replace(/[\\;,]/g, '\\$&')
    .replace(/\r\n?|[\n\u2028\u2029]/g, '\\n')
    .replace(/\p{Cc}/gu, ' ');

/** Long lines go on after a line break and a space, and never within a character. */
function folded(line: string): string {
  let [text, bytes] = ['', 0];
  for (const character of line) {
    const size = Buffer.byteLength(character);
    if (bytes + size > LINE_BYTES) [text, bytes] = [`${text}\r\n `, 1];
    text += character;
    bytes += size;
  }
  return `${text}\r\n`;
}

const stamp = (iso: string): string => iso.replace(/[-:]|\.\d+/g, '');

function eventLines(entry: Entry, telescope: string, now: Date): string[] {
  const { target, kind, start, end, lstStart, startElevationDeg, endElevationDeg } = entry;
  const identity = createHash('sha256').update(JSON.stringify([telescope, target, start, end]));
  const elevations = `${startElevationDeg.toFixed(1)}° to ${endElevationDeg.toFixed(1)}°`;
  const suffix = { target: '', calibrator: ' (calibrator)', window: ' (observable)' }[kind];
  return [
    'BEGIN:VEVENT',
    `UID:${identity.digest('hex').slice(0, 32)}@fringeworks`,
    `DTSTAMP:${stamp(now.toISOString())}`,
    `DTSTART:${stamp(start)}`,
    `DTEND:${stamp(end)}`,
    `SUMMARY:${escaped(target + suffix)}`,
    `LOCATION:${escaped(telescope)}`,
    `DESCRIPTION:${escaped(`ICRS ${formatPlace(entry)}\nFrom LST ${lstStart}, elevation ${elevations}`)}`,
    'END:VEVENT',
  ];
}

/** RFC 5545. */
export function formatTimetableCalendar(
  entries: Entry[],
  telescope: string,
  now = new Date(),
): string {
  const events = entries.flatMap((entry) => eventLines(entry, telescope, now));
  return [
    'BEGIN:VCALENDAR',
    'VERSION:2.0',
    'PRODID:-//Fringeworks//Plan//EN',
    ...events,
    'END:VCALENDAR',
  ]
    .map(folded)
    .join('');
}
