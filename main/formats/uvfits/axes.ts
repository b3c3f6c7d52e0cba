import type { GroupLayout } from '../fits/groups.ts';
import type { FitsHeader } from '../fits/header.ts';

export interface DataAxis {
  /** As in its keywords, such as 4 in `CRVAL4`. */
  number: number;
  length: number;
  /** Values from one pixel to the next. */
  stride: number;
}

/** The axes of a group's array, which AIPS allows in any order. */
export interface DataAxes {
  complex: DataAxis;
  stokes: DataAxis;
  frequency: DataAxis;
  window?: DataAxis;
  ra?: DataAxis;
  dec?: DataAxis;
}

const AXIS_ROLES = new Map<string, keyof DataAxes>([
  ['COMPLEX', 'complex'],
  ['STOKES', 'stokes'],
  ['FREQ', 'frequency'],
  ['IF', 'window'],
  ['BAND', 'window'],
  ['RA', 'ra'],
  ['DEC', 'dec'],
]);

export function readDataAxes(header: FitsHeader, layout: GroupLayout): DataAxes {
  const found: Partial<DataAxes> = {};
  let stride = 1;
  for (const [index, length] of layout.axes.entries()) {
    const number = index + 2;
    const type = header.optionalText(`CTYPE${number}`)?.trim().toUpperCase() ?? '';
    const role = AXIS_ROLES.get(type.split('-', 1)[0]);
    const mayBeLong = role !== undefined && role !== 'ra' && role !== 'dec' && !found[role];
    if (length === 0 || (length > 1 && !mayBeLong)) {
      const cause = `expected ${mayBeLong ? 'at least ' : ''}one pixel along "${type}", found ${length}.`;
      throw header.fault(cause, `keyword NAXIS${number}`);
    }
    if (role) found[role] ??= { number, length, stride };
    stride *= length;
  }
  const { complex, stokes, frequency } = found;
  if (!complex || !stokes || !frequency) {
    const missing = !complex ? 'COMPLEX' : !stokes ? 'STOKES' : 'FREQ';
    throw header.fault(`expected an axis whose CTYPE is ${missing}, found none.`);
  }
  if (complex.length !== 2 && complex.length !== 3) {
    const cause = `expected 2 or 3 (real, imaginary, weight), found ${complex.length}.`;
    throw header.fault(cause, `keyword NAXIS${complex.number}`);
  }
  return { ...found, complex, stokes, frequency };
}
