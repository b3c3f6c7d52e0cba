import type { Hdu } from '../fits/file.ts';
import { type GroupLayout, storedParameters } from '../fits/groups.ts';

/** `UU---SIN` and `UU-L` are `UU`; `_DATE` is the second part of `DATE`. */
function plainName(name: string): string {
  return /^(UU|VV|WW)-/.test(name) ? name.slice(0, 2) : name.replace(/^_/, '');
}

const WANTED = [
  'UU',
  'VV',
  'WW',
  'DATE',
  'BASELINE',
  'ANTENNA1',
  'ANTENNA2',
  'SUBARRAY',
  'INTTIM',
  'SOURCE',
  'FREQSEL',
  'LST',
] as const;

/** One value for each group, of those random parameters that the file has. */
export type Parameters = Partial<Record<(typeof WANTED)[number], Float64Array>>;

/** Scales each part of a parameter, and sums the parts in double precision. */
export function readParameters(hdu: Hdu, layout: GroupLayout): Parameters {
  const parameters: Parameters = {};
  const width = layout.parameters.length;
  const sums = layout.parameters.map(({ name }) => {
    const known = WANTED.find((wanted) => wanted === plainName(name));
    return known && (parameters[known] ??= new Float64Array(layout.groupCount));
  });
  for (const { firstGroup, values } of storedParameters(hdu, layout)) {
    layout.parameters.forEach(({ scale, zero }, place) => {
      const sum = sums[place];
      if (!sum) return;
      for (let group = firstGroup, at = place; at < values.length; group++, at += width) {
        sum[group] += values[at] * scale + zero;
      }
    });
  }
  return parameters;
}
