import { existsSync, readFileSync } from 'node:fs';
import { installedPath } from '../../../native/installation.ts';
import {
  coveredJds,
  type EarthOrientationTable,
} from '../../science/astrometry/earth-orientation.ts';
import { ARCSECOND } from '../../science/constants.ts';
import { InputError } from '../../science/errors.ts';
import { homePath } from '../files/home.ts';

// Little-endian 32-bit integers: the first MJD, then x, y and UT1−UTC for each day, in the last
// digit that the IERS prints.
const POLE_UNIT = 1e-6 * ARCSECOND;
const TIME_UNIT = 1e-7;
const DAY_BYTES = 12;

export const bundledTablePath = (): string =>
  installedPath('assets', 'earth-orientation', 'daily.bin');
export const userTablePath = (): string => homePath('earth-orientation.bin');

export function encodeTable(table: EarthOrientationTable): Buffer {
  const bytes = Buffer.alloc(4 + DAY_BYTES * table.poleX.length);
  bytes.writeInt32LE(table.firstMjd);
  table.poleX.forEach((poleX, day) => {
    const offset = 4 + DAY_BYTES * day;
    bytes.writeInt32LE(Math.round(poleX / POLE_UNIT), offset);
    bytes.writeInt32LE(Math.round(table.poleY[day] / POLE_UNIT), offset + 4);
    bytes.writeInt32LE(Math.round(table.ut1MinusUtc[day] / TIME_UNIT), offset + 8);
  });
  return bytes;
}

export function readTable(file: string): EarthOrientationTable {
  const bytes = readFileSync(file);
  const dayCount = (bytes.length - 4) / DAY_BYTES;
  if (!Number.isInteger(dayCount) || dayCount < 1) {
    throw new InputError('the Earth orientation table is damaged. Delete it.', { file });
  }
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const column = (offset: number, unit: number): Float64Array => {
    const values = new Float64Array(dayCount);
    for (let day = 0; day < dayCount; day++) {
      values[day] = unit * view.getInt32(4 + DAY_BYTES * day + offset, true);
    }
    return values;
  };
  return {
    firstMjd: view.getInt32(0, true),
    poleX: column(0, POLE_UNIT),
    poleY: column(4, POLE_UNIT),
    ut1MinusUtc: column(8, TIME_UNIT),
  };
}

let loaded: EarthOrientationTable | undefined;

/** The user's table if it reaches at least as far as the bundled one, or else the bundled one. */
export function earthOrientation(): EarthOrientationTable {
  if (loaded) return loaded;
  const bundled = readTable(bundledTablePath());
  const updated = existsSync(userTablePath()) ? readTable(userTablePath()) : bundled;
  loaded = coveredJds(updated)[1] >= coveredJds(bundled)[1] ? updated : bundled;
  return loaded;
}
