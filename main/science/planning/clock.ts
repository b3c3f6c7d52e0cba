// Planning counts time in Unix seconds, in which whole seconds stay whole.

export const secondsOf = (iso: string): number => Date.parse(iso) / 1000;

/** ISO 8601 in UTC, to the second. */
export const isoOf = (seconds: number): string =>
  new Date(Math.round(seconds) * 1000).toISOString().replace('.000', '');

const formats = new Map<string, Intl.DateTimeFormat>();

function formatFor(timeZone: string): Intl.DateTimeFormat {
  const format =
    formats.get(timeZone) ??
    new Intl.DateTimeFormat('en', { timeZone, timeZoneName: 'longOffset' });
  formats.set(timeZone, format);
  return format;
}

export function isTimeZone(name: string): boolean {
  try {
    formatFor(name);
    return true;
  } catch {
    return false;
  }
}

/** Seconds by which a zone's clocks are ahead of UTC. */
export function zoneOffset(seconds: number, timeZone: string): number {
  const parts = /GMT([+\-−])(\d+):(\d+)(?::(\d+))?/.exec(
    formatFor(timeZone).format(seconds * 1000),
  );
  if (!parts) return 0;
  const [, sign, hours, minutes, rest = '0'] = parts;
  return (sign === '+' ? 1 : -1) * (3600 * Number(hours) + 60 * Number(minutes) + Number(rest));
}

/** What a zone's clocks show, as `2027-03-01 18:00:00`. */
export const localTime = (seconds: number, timeZone: string): string =>
  isoOf(seconds + zoneOffset(seconds, timeZone))
    .slice(0, 19)
    .replace('T', ' ');

/** When a zone's clocks show a reading: twice as they go back, and never as they go forward. */
export function instantsOfReading(reading: number, timeZone: string): number[] {
  const offsets = new Set([-86_400, 86_400].map((day) => zoneOffset(reading + day, timeZone)));
  return [...offsets]
    .filter((offset) => zoneOffset(reading - offset, timeZone) === offset)
    .map((offset) => reading - offset);
}

/** Hours of the day as `05:30:00`. */
export const clockOfHours = (hours: number): string => isoOf(hours * 3600).slice(11, 19);
