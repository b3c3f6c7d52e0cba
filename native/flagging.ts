import { addon } from './addon.ts';
import type { Observer } from './astrometry.ts';

interface Flagging {
  /** Of the other samples in each window of a [row][column] plane, mirrored at its edges. */
  neighbourMedians(
    plane: Float64Array,
    width: number,
    halfRows: number,
    halfColumns: number,
    out: Float64Array,
  ): void;
  /** An ICRS unit vector. */
  sunDirection(observer: Observer): [number, number, number];
}

export const flagging = (): Flagging => addon() as Flagging;
