import { InputError } from '../../science/errors.ts';
import type { Indices } from '../../science/numerics/indices.ts';
import {
  aipsCode,
  type Polarization,
  polarizationFromAipsCode,
} from '../../science/visibilities/polarization.ts';
import type { FitsHeader } from './header.ts';

/** Polarizations, or Jones terms, along an axis of AIPS codes. */
export function readPolarizationAxis(header: FitsHeader, axis: number): Polarization[] {
  const codes = header.axisValues(axis);
  const polarizations = Array.from(codes, (code) => {
    const polarization = polarizationFromAipsCode(Math.round(code));
    if (polarization) return polarization;
    const cause = `expected AIPS polarization codes from -8 to 4, found ${code}.`;
    throw header.fault(cause, `keyword CRVAL${axis}`);
  });
  if (new Set(polarizations).size === polarizations.length) return polarizations;
  throw header.fault('expected each polarization once, found a repeat.', `keyword CDELT${axis}`);
}

export interface PolarizationAxis {
  /** Indices into the given polarizations, in the axis's order. */
  order: Indices;
  first: number;
  step: number;
}

/** An axis can only hold evenly spaced codes. */
export function planPolarizationAxis(
  polarizations: Polarization[],
  format: string,
  instead: string,
): PolarizationAxis {
  const codes = polarizations.map(aipsCode);
  const order = Int32Array.from(codes.keys()).sort(
    (a, b) => Math.abs(codes[a]) - Math.abs(codes[b]),
  );
  const first = codes[order[0]];
  const step = order.length > 1 ? codes[order[1]] - first : Math.sign(first);
  if (order.every((index, place) => codes[index] === first + place * step))
    return { order, first, step };
  throw new InputError(
    `${format} holds only polarizations with evenly spaced AIPS codes, and ${polarizations.join(', ')} are ${codes.join(', ')}. Select two of them, or write ${instead}.`,
  );
}
