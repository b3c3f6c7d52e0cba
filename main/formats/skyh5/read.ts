import type { CelestialFrame } from '../../science/astrometry/frames.ts';
import { DEGREE, HOUR_ANGLE } from '../../science/constants.ts';
import type { Warn } from '../../science/errors.ts';
import { isHealpixGrid, pixelArea, pixelCount } from '../../science/numerics/healpix.ts';
import { type Component, hasPolarization, type Spectrum } from '../../science/sky/component.ts';
import { pixelMaker } from '../../science/sky/diffuse.ts';
import { catalogueFrame, icrsConverter } from '../../science/sky/frames.ts';
import type { DiffuseGrid } from '../../science/sky/sky-model.ts';
import type { FileProbe } from '../files/access.ts';
import { Hdf5File, isHdf5, withHdf5 } from '../hdf5/file.ts';
import { listReader, type Run, slabOf, spectraReader } from './spectra.ts';

const ANGLES = { rad: 1, deg: DEGREE, hourangle: HOUR_ANGLE };
/** Few enough to be collected while they are young, which keeps the heap small. */
const ENTRIES_PER_READ = 2 ** 12;
const FEWEST_PER_READ = 256;

type Placer = (run: Run, spectra: Spectrum[]) => Component[];

export function isSkyh5(probe: FileProbe): boolean {
  return isHdf5(probe) && withHdf5(probe.path, 'read', (file) => file.has('Data/stokes'));
}

/** Files since pyradiosky 0.3 keep positions and frames in a group. Older ones use the header. */
const groupOr = (file: Hdf5File, group: string): string =>
  file.kind(group) === 'group' ? group : 'Header';

function readFrame(file: Hdf5File, group: string): CelestialFrame {
  const name =
    file.optionalString(`${group}/frame`) ?? file.optionalString('Header/hpx_frame') ?? 'icrs';
  const equinox = file.optionalString(`${group}/equinox`);
  const frame = catalogueFrame(name, equinox);
  if (frame) return frame;
  const found = [name, equinox].filter(Boolean).join(' at ');
  throw file.fault(
    `${group}/frame`,
    `expected icrs, fk5, fk4 at B1950 or galactic, found ${found}.`,
  );
}

function pointPlacer(file: Hdf5File, group: string, frame: CelestialFrame, count: number): Placer {
  const paths = [
    ['ra', 'l', 'lon'],
    ['dec', 'b', 'lat'],
  ].map((keys) => `${group}/${keys.find((key) => file.has(`${group}/${key}`)) ?? keys[0]}`);
  const readers = paths.map((path) => listReader(file, path, count, ANGLES));
  const toIcrs = icrsConverter(frame);
  const groups = 'Header/extended_model_group';
  return (run, spectra) => {
    const [longitudes, latitudes] = readers.map((read) => read(run));
    const sources = file.hasValue(groups) ? file.readStrings(groups, slabOf(run)) : [];
    return file.readStrings('Header/name', slabOf(run)).map((name, at) => {
      const [longitude, latitude] = [longitudes[at], latitudes[at]];
      if (!Number.isFinite(longitude)) {
        throw file.fault(
          paths[0],
          `expected an angle for the source "${name}", found ${longitude}.`,
        );
      }
      if (!(Math.abs(latitude) <= Math.PI / 2 + 1e-7)) {
        const cause = `expected an angle within ±90° for the source "${name}", found ${latitude / DEGREE}.`;
        throw file.fault(paths[1], cause);
      }
      const { ra, dec } = toIcrs(longitude, latitude);
      return { name, source: sources.at(at) || undefined, ra, dec, ...spectra[at] };
    });
  };
}

function readGrid(file: Hdf5File, frame: CelestialFrame): DiffuseGrid {
  const nside = file.readNumber('Header/nside');
  const order = file.optionalString('Header/hpx_order')?.toLowerCase() ?? 'ring';
  if ((order === 'ring' || order === 'nested') && isHealpixGrid({ nside, order })) {
    return { nside, order, frame };
  }
  throw file.fault('Header/nside', `expected a HEALPix grid, found ${nside} in ${order} order.`);
}

function pixelPlacer(file: Hdf5File, grid: DiffuseGrid, count: number): Placer {
  const readIndices = listReader(file, 'Header/hpx_inds', count);
  const pixel = pixelMaker(grid);
  const total = pixelCount(grid.nside);
  return (run, spectra) =>
    Array.from(readIndices(run), (index, at) => {
      if (Number.isInteger(index) && index >= 0 && index < total) return pixel(index, spectra[at]);
      throw file.fault('Header/hpx_inds', `expected pixels below ${total}, found ${index}.`);
    });
}

function* componentsIn(file: Hdf5File, warn: Warn): Generator<Component> {
  const type = file.readString('Header/component_type');
  if (type !== 'point' && type !== 'healpix') {
    throw file.fault('Header/component_type', `expected point or healpix, found "${type}".`);
  }
  const isMap = type === 'healpix';
  const group = groupOr(file, isMap ? 'Header/hpx_frame' : 'Header/skycoord');
  const frame = readFrame(file, group);
  const count = file.describe(isMap ? 'Header/hpx_inds' : 'Header/name').shape?.at(0) ?? 0;
  const grid = isMap ? readGrid(file, frame) : undefined;
  const place = grid ? pixelPlacer(file, grid, count) : pointPlacer(file, group, frame, count);
  const { read, entryCount } = spectraReader(file, count, grid && pixelArea(grid.nside));
  const step = Math.max(FEWEST_PER_READ, Math.ceil(ENTRIES_PER_READ / entryCount));
  let mayMislead = frame.frame !== 'icrs';
  for (let start = 0; start < count; start += step) {
    const run = { start, count: Math.min(step, count - start) };
    const spectra = read(run);
    if (mayMislead && spectra.some(hasPolarization)) {
      warn(
        `${file.path}: positions are in ${frame.frame}, but Q and U are measured from ICRS north.`,
      );
      mayMislead = false;
    }
    yield* place(run, spectra);
  }
}

/** Reads the points or the map of pyradiosky's HDF5 format. Fluxes that it lacks stay NaN. */
export function* readSkyh5(path: string, { warn }: { warn: Warn }): Generator<Component> {
  const file = new Hdf5File(path);
  try {
    yield* componentsIn(file, warn);
  } finally {
    file.close();
  }
}
