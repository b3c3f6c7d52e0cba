import type { CelestialFrame } from '../../science/astrometry/frames.ts';
import { DEGREE, HOUR_ANGLE } from '../../science/constants.ts';
import { gather, range } from '../../science/numerics/indices.ts';
import { wrapAngle } from '../../science/numerics/vectors.ts';
import { catalogueFrame, moveToIcrs } from '../../science/sky/frames.ts';
import {
  allocateSky,
  isPolarized,
  type SkyModel,
  withFluxTable,
} from '../../science/sky/sky-model.ts';
import type { FileProbe } from '../files/access.ts';
import { describeShape, type Hdf5File, isHdf5, withHdf5 } from '../hdf5/file.ts';
import { ignoreWarnings, type Warn } from '../text/warn.ts';

type Units = Partial<Record<string, number>>;

const ANGLES: Units = { rad: 1, deg: DEGREE, hourangle: HOUR_ANGLE };
const FREQUENCIES: Units = { Hz: 1, kHz: 1e3, MHz: 1e6, GHz: 1e9 };
const FLUXES: Units = { Jy: 1, mJy: 1e-3, uJy: 1e-6, kJy: 1e3 };

export function isSkyh5(probe: FileProbe): boolean {
  return isHdf5(probe) && withHdf5(probe.path, 'read', (file) => file.has('Data/stokes'));
}

/** A list of `count` numbers, in our units if it has a unit. */
function readColumn(file: Hdf5File, path: string, count: number, units?: Units): Float64Array {
  const values = file.readFloats(path);
  if (values.length !== count) {
    throw file.fault(path, `expected ${count} values, found ${values.length}.`);
  }
  if (!units) return values;
  const hasUnit = file.attributeNames(path).includes('unit');
  const unit = hasUnit ? file.readString({ path, attribute: 'unit' }) : 'none';
  const factor = Object.hasOwn(units, unit) ? units[unit] : undefined;
  if (factor) return values.map((value) => value * factor);
  throw file.fault(path, `expected a unit among ${Object.keys(units).join(', ')}, found ${unit}.`);
}

function requireEach(
  file: Hdf5File,
  path: string,
  names: string[],
  expected: string,
  found: (source: number) => number | undefined,
): void {
  names.forEach((name, source) => {
    const value = found(source);
    if (value === undefined) return;
    throw file.fault(path, `expected ${expected} for the source "${name}", found ${value}.`);
  });
}

/** Files since pyradiosky 0.3 keep positions in a group. Older ones keep them in the header. */
function readPositions(file: Hdf5File, sky: SkyModel): CelestialFrame {
  const group = file.has('Header/skycoord') ? 'Header/skycoord' : 'Header';
  const name = file.optionalString(`${group}/frame`) ?? 'icrs';
  const equinox = file.optionalString(`${group}/equinox`);
  const frame = catalogueFrame(name, equinox);
  if (!frame) {
    const found = [name, equinox].filter(Boolean).join(' at ');
    const cause = `expected icrs, fk5, fk4 at B1950 or galactic, found ${found}.`;
    throw file.fault(`${group}/frame`, cause);
  }
  const [longitude, latitude] = [
    ['ra', 'l', 'lon'],
    ['dec', 'b', 'lat'],
  ].map((keys) => `${group}/${keys.find((key) => file.has(`${group}/${key}`)) ?? keys[0]}`);
  const ra = readColumn(file, longitude, sky.names.length, ANGLES);
  const dec = readColumn(file, latitude, sky.names.length, ANGLES);
  requireEach(file, longitude, sky.names, 'an angle', (source) =>
    Number.isFinite(ra[source]) ? undefined : ra[source],
  );
  requireEach(file, latitude, sky.names, 'an angle within ±90°', (source) =>
    Math.abs(dec[source]) <= Math.PI / 2 + 1e-7 ? undefined : dec[source] / DEGREE,
  );
  sky.ra.set(ra.map(wrapAngle));
  sky.dec.set(dec);
  moveToIcrs(sky, frame);
  return frame;
}

/** From the file's [4][frequency][source] to [source][frequency][4], in the order of `entries`. */
function readStokes(file: Hdf5File, sourceCount: number, entries: Int32Array): Float64Array {
  const expected = [4, entries.length, sourceCount];
  const { shape } = file.describe('Data/stokes');
  if (String(shape) !== String(expected)) {
    const cause = `expected ${describeShape(expected)}, found ${describeShape(shape)}.`;
    throw file.fault('Data/stokes', cause);
  }
  const stored = readColumn(file, 'Data/stokes', 4 * entries.length * sourceCount, FLUXES);
  return stored.map((_, at) => {
    const cell = Math.floor(at / 4);
    const entry = entries[cell % entries.length];
    const source = Math.floor(cell / entries.length);
    return stored[((at % 4) * entries.length + entry) * sourceCount + source];
  });
}

function withSpectra(file: Hdf5File, sky: SkyModel): SkyModel {
  const count = sky.names.length;
  const type = file.readString('Header/spectral_type');
  if (type === 'subband' || type === 'full') {
    const entryCount = file.readNumber('Header/Nfreqs');
    const listed = readColumn(file, 'Header/freq_array', entryCount, FREQUENCIES);
    const entries = range(0, entryCount).sort((a, b) => listed[a] - listed[b]);
    const frequency = gather(listed, entries);
    if (entryCount === 0 || !frequency.every((hertz, at) => hertz > (frequency[at - 1] || 0))) {
      throw file.fault('Header/freq_array', 'expected distinct frequencies above zero.');
    }
    const interpolation = type === 'subband' ? 'cubic' : 'none';
    return withFluxTable(sky, {
      frequency,
      stokes: readStokes(file, count, entries),
      interpolation,
    });
  }
  if (type !== 'flat' && type !== 'spectral_index') {
    const cause = `expected flat, spectral_index, subband or full, found "${type}".`;
    throw file.fault('Header/spectral_type', cause);
  }
  sky.stokes = readStokes(file, count, range(0, 1));
  const reference = 'Header/reference_frequency';
  if (type === 'spectral_index' || file.hasValue(reference)) {
    sky.referenceFrequency = readColumn(file, reference, count, FREQUENCIES);
  }
  if (type === 'flat') return sky;
  sky.spectralIndex = readColumn(file, 'Header/spectral_index', count);
  requireEach(file, reference, sky.names, 'a frequency above zero', (source) =>
    sky.referenceFrequency[source] > 0 ? undefined : sky.referenceFrequency[source],
  );
  return sky;
}

/** Reads the point sources of pyradiosky's HDF5 format. Fluxes that it lacks stay NaN. */
export function readSkyh5(path: string, warn: Warn = ignoreWarnings): SkyModel {
  return withHdf5(path, 'read', (file) => {
    const type = file.readString('Header/component_type');
    if (type !== 'point') {
      const advice = "pyradiosky's healpix_to_point turns a map into points.";
      throw file.fault('Header/component_type', `expected point, found "${type}". ${advice}`);
    }
    const positioned = allocateSky(file.readStrings('Header/name'));
    const { frame } = readPositions(file, positioned);
    const sky = withSpectra(file, positioned);
    if (frame !== 'icrs' && isPolarized(sky)) {
      warn(`${path}: positions are in ${frame}, but Q and U are measured from ICRS north.`);
    }
    return sky;
  });
}
