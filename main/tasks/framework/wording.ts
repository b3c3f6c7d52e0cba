// Numbers as reports print them.

function withPrefix(value: number, units: string[]): string {
  const power = Math.floor(Math.log10(Math.max(1, Math.abs(value))) / 3);
  const step = Math.min(power, units.length - 1);
  return `${Number((value / 1000 ** step).toPrecision(units[0] === 'B' ? 3 : 7))} ${units[step]}`;
}

export const formatFrequency = (hertz: number): string =>
  withPrefix(hertz, ['Hz', 'kHz', 'MHz', 'GHz']);

export const formatBytes = (bytes: number): string =>
  withPrefix(bytes, ['B', 'kB', 'MB', 'GB', 'TB', 'PB']);

export function formatDuration(seconds: number): string {
  if (seconds < 100) return `${Number(seconds.toPrecision(seconds < 1 ? 2 : 3))} s`;
  if (seconds < 6000) return `${Number((seconds / 60).toPrecision(3))} min`;
  return `${Number((seconds / 3600).toPrecision(3))} h`;
}

export function counted(count: number, singular: string, plural = `${singular}s`): string {
  return `${count.toLocaleString('en-US')} ${count === 1 ? singular : plural}`;
}

/** Labels in one column and values in another. */
export function labelled(lines: [label: string, value: string][]): string {
  const width = Math.max(...lines.map(([label]) => label.length)) + 2;
  return lines.map(([label, value]) => label.padEnd(width) + value).join('\n');
}

/** The ends of a range, or one value where they print alike. */
export function span(ends: number[], format: (value: number) => string): string {
  return [...new Set(ends.map(format))].join(' to ');
}
