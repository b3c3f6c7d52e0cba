import { DEGREE } from '../../science/constants.ts';
import { InputError } from '../../science/errors.ts';
import type { RestoringBeam } from '../../science/imaging/image.ts';
import type { CleanComponent } from '../../science/models/clean-model.ts';
import { probeFile } from '../files/access.ts';
import { type FitsFile, type Hdu, peekHeader, withFits } from '../fits/file.ts';
import { FitsTable } from '../fits/table.ts';
import { beamInHeader } from '../fits-image/beams.ts';
import { readDifmapModel } from './difmap.ts';

export interface CleanComponents {
  components: CleanComponent[];
  /** The restoring beam, if the file has one. */
  beam?: RestoringBeam;
}

export interface CleanOptions {
  /** Which AIPS CC table. By default the first, which in a cube is the first plane's. */
  version?: number;
  /** In Hz. A Difmap model's fluxes are moved to it by their spectral indices. */
  frequency?: number;
}

function componentTable(file: FitsFile, version?: number): FitsTable {
  const tables = [...file.hdus()].filter(({ name }) => name === 'AIPS CC');
  const versionOf = ({ header }: Hdu): number => header.optionalNumber('EXTVER') ?? 1;
  const hdu = tables.find((table) => version === undefined || versionOf(table) === version);
  if (hdu) return new FitsTable(hdu);
  const cause =
    tables.length === 0
      ? 'expected an AIPS CC table, found none. Read the image itself as an intensity map.'
      : `expected AIPS CC version ${version}, found ${tables.map(versionOf).join(', ')}.`;
  throw new InputError(cause, { file: file.path });
}

function readComponentTable(table: FitsTable): CleanComponent[] {
  const numbers = (name: string, isNeeded = false): Float64Array => {
    if (!isNeeded && !table.has(name)) return new Float64Array(table.rowCount);
    const values = table.numbers(name, 1);
    const row = values.findIndex((value) => !Number.isFinite(value));
    if (row < 0) return values;
    throw table.fault(name, `expected a number in row ${row + 1}, found ${values[row]}.`);
  };
  const [flux, x, y] = ['FLUX', 'DELTAX', 'DELTAY'].map((name) => numbers(name, true));
  const [major, minor, angle, type] = ['MAJOR AX', 'MINOR AX', 'POSANGLE', 'TYPE OBJ'].map((name) =>
    numbers(name),
  );
  return Array.from(flux, (_, row): CleanComponent => {
    if (type[row] !== 0 && type[row] !== 1) {
      throw table.fault(
        'TYPE OBJ',
        `expected 0 (point) or 1 (Gaussian) in row ${row + 1}, found ${type[row]}.`,
      );
    }
    return {
      shape: type[row] === 0 ? 'point' : 'gaussian',
      flux: flux[row],
      x: x[row] * DEGREE,
      y: y[row] * DEGREE,
      major: Math.abs(major[row]) * DEGREE,
      minor: Math.abs(minor[row]) * DEGREE,
      angle: angle[row] * DEGREE,
    };
  });
}

/** From the AIPS CC table of a FITS file, or from a Difmap `.mod` file. */
export function readCleanComponents(
  path: string,
  { version, frequency }: CleanOptions = {},
): CleanComponents {
  if (!peekHeader(probeFile(path))) return { components: readDifmapModel(path, frequency) };
  return withFits(path, (file) => ({
    components: readComponentTable(componentTable(file, version)),
    beam: beamInHeader(file.primary).at(0),
  }));
}
