import { unixFromJd } from '../astrometry/time.ts';
import type { VisibilityMetadata } from '../visibilities/metadata.ts';
import { aipsCode, type Polarization, reversedPolarization } from '../visibilities/polarization.ts';

/** A correlation of two feeds, named the same whichever way round a file holds it. */
export interface Product {
  /** The lower antenna number, the higher, and the polarization's code. */
  stream: [number, number, number];
  /** −1 where the file holds its conjugate. */
  sign: number;
  isAuto: boolean;
  /** Whether it is a power, which is real. */
  isPower: boolean;
}

export function productOf(
  { antenna1, antenna2 }: VisibilityMetadata['rows'],
  row: number,
  name: Polarization,
): Product {
  const [first, second, reversed] = [antenna1[row], antenna2[row], reversedPolarization(name)];
  const isAuto = first === second;
  const isReversed = isAuto ? reversed < name : first > second;
  return {
    stream: isReversed ? [second, first, aipsCode(reversed)] : [first, second, aipsCode(name)],
    sign: isReversed ? -1 : 1,
    isAuto,
    isPower: isAuto && reversed === name,
  };
}

/** Whether unpolarized power shows in it. */
export const seesIntensity = (name: Polarization): boolean => name === 'pI' || name[0] === name[1];

/** An instant as two stream numbers, to a hundredth of a second. */
export function timeStream(jd: number): [number, number] {
  const ticks = Math.round(100 * unixFromJd(jd));
  return [Math.floor(ticks / 2 ** 30), ticks % 2 ** 30];
}
