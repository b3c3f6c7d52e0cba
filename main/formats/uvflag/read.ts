import { siteFromItrf } from '../../science/astrometry/site.ts';
import {
  type FlagHeader,
  flagsOfMetrics,
  type FlagTable,
  type Metrics,
  metricsOfFlags,
  TABLE_TYPES,
  valuesPerEntry,
} from '../../science/flagging/flag-table.ts';
import { vectorAt } from '../../science/numerics/vectors.ts';
import type { Telescope } from '../../science/telescopes/telescope.ts';
import type { Channels } from '../../science/visibilities/metadata.ts';
import {
  type Polarization,
  polarizationFromAipsCode,
  POLARIZATIONS,
} from '../../science/visibilities/polarization.ts';
import { readChoice } from '../calh5/read-header.ts';
import type { FileProbe } from '../files/access.ts';
import { Hdf5File, isHdf5, type Slab, withHdf5 } from '../hdf5/file.ts';
import { remembered } from '../hdf5/remembered-headers.ts';
import { requireShape } from '../uvh5/shapes.ts';
import { readAntennas, readTelescope } from '../uvh5/telescope.ts';
import { slabOf } from './storage.ts';

const holdsUvflag = (file: Hdf5File): boolean =>
  file.hasValue('Header/type') && file.hasValue('Header/mode');

export function isUvflag(probe: FileProbe): boolean {
  const look = (): boolean => withHdf5(probe.path, 'read', holdsUvflag);
  return isHdf5(probe) && remembered(probe.path, 'is UVFlag', look);
}

/** Before version 1.0 a file gave its site in ITRF, or had no telescope at all. */
function readOptionalTelescope(file: Hdf5File): Telescope | undefined {
  const needed = ['telescope_name', 'antenna_numbers', 'antenna_names', 'antenna_positions'];
  if (!needed.every((name) => file.hasValue(`Header/${name}`))) return undefined;
  if (file.hasValue('Header/latitude')) return readTelescope(file);
  if (!file.hasValue('Header/telescope_location')) return undefined;
  requireShape(file, 'Header/telescope_location', 'x, y and z', [3]);
  const name = file.readString('Header/telescope_name');
  const site = siteFromItrf(vectorAt(file.readFloats('Header/telescope_location'), 0));
  return { name, instrument: name, site, antennas: readAntennas(file) };
}

function readChannels(file: Hdf5File): Channels {
  const frequency = file.readFloats('Header/freq_array');
  const count = frequency.length;
  const perChannel = (path: string): Float64Array | undefined => {
    if (!file.hasValue(path)) return undefined;
    requireShape(file, path, 'one for each channel', [count], [1], []);
    const values = file.readFloats(path);
    return frequency.map((_, channel) => values[channel % values.length]);
  };
  const spacing = (channel: number): number => {
    const lower = Math.min(channel, count - 2);
    return count > 1 ? frequency[lower + 1] - frequency[lower] : 1;
  };
  const width =
    perChannel('Header/channel_width') ?? frequency.map((_, channel) => spacing(channel));
  const windowId = Int32Array.from(perChannel('Header/flex_spw_id_array') ?? new Int32Array(count));
  return { frequency, width: width.map(Math.abs), windowId };
}

/** Collapsed polarizations are text, such as `-5,-6`. */
function readPolarizations(file: Hdf5File): Polarization[][] {
  const path = 'Header/polarization_array';
  const isText = file.describe(path).elementType === 'string';
  const places = isText ? file.readStrings(path) : Array.from(file.readIntegers(path), String);
  return places.map((place) =>
    place.split(',').map((code) => {
      const known =
        polarizationFromAipsCode(Number(code)) ??
        POLARIZATIONS.find((name) => name === code.trim());
      if (!known) throw file.fault(path, `expected AIPS polarization codes, found "${code}".`);
      return known;
    }),
  );
}

function readHeader(file: Hdf5File): FlagHeader {
  if (!holdsUvflag(file))
    throw file.fault(
      undefined,
      'expected a UVFlag file, with Header/type and Header/mode; found other HDF5.',
    );
  const type = readChoice(file, 'type', TABLE_TYPES);
  const timeJd = file.readFloats('Header/time_array');
  const perEntry = (path: string): string => {
    requireShape(file, path, 'one for each of time_array', [timeJd.length]);
    return path;
  };
  return {
    type,
    mode: readChoice(file, 'mode', ['flag', 'metric'] as const),
    telescope: readOptionalTelescope(file),
    timeJd,
    lst: file.readFloats(perEntry('Header/lst_array')),
    antenna1: type === 'baseline' ? file.readIntegers(perEntry('Header/ant_1_array')) : undefined,
    antenna2: type === 'baseline' ? file.readIntegers(perEntry('Header/ant_2_array')) : undefined,
    antennas: type === 'antenna' ? file.readIntegers('Header/ant_array') : undefined,
    channels: readChannels(file),
    polarizations: readPolarizations(file),
    label: file.optionalString('Header/label') ?? '',
    history: file.optionalString('Header/history') ?? '',
  };
}

/** Checks an array's shape. Old files have a second axis, of one spectral window. */
function slabberOf(
  file: Hdf5File,
  header: FlagHeader,
  path: string,
): (first: number, count: number) => Slab {
  const shape = slabOf(header, 0, header.timeJd.length).count;
  const axes = header.antennas ? 'antennas × channels × times' : 'times × channels';
  const stored = requireShape(
    file,
    path,
    `${axes} × polarizations`,
    shape,
    shape.toSpliced(1, 0, 1),
  );
  return (first, count) => {
    const slab = slabOf(header, first, count);
    if (stored.length === shape.length) return slab;
    return { start: slab.start.toSpliced(1, 0, 0), count: slab.count.toSpliced(1, 0, 1) };
  };
}

function tableOf(file: Hdf5File): FlagTable {
  const header = remembered(
    file.path,
    'UVFlag header',
    () => readHeader(file),
    ({ timeJd }) => 500 + timeJd.length / 4,
  );
  if (header.timeJd.length * valuesPerEntry(header) === 0)
    throw file.fault('Header', 'expected some values, found an empty axis.');
  const close = (): void => file.close();
  if (header.mode === 'flag') {
    const slabAt = slabberOf(file, header, 'Data/flag_array');
    const readFlags = (first: number, count: number): Uint8Array => {
      const flags = new Uint8Array(count * valuesPerEntry(header));
      file.readInto('Data/flag_array', 'bool', flags, slabAt(first, count));
      return flags;
    };
    return {
      header,
      readFlags,
      readMetrics: (first, count) => metricsOfFlags(readFlags(first, count)),
      close,
    };
  }
  const readerOf = (path: string): ((first: number, count: number) => Float64Array) => {
    const slabAt = slabberOf(file, header, path);
    return (first, count) => file.readFloats(path, slabAt(first, count));
  };
  const [metric, weights] = ['Data/metric_array', 'Data/weights_array'].map(readerOf);
  const squared = file.hasValue('Data/weights_square_array')
    ? readerOf('Data/weights_square_array')
    : undefined;
  const readMetrics = (first: number, count: number): Metrics => ({
    metric: metric(first, count),
    weights: weights(first, count),
    squaredWeights: squared?.(first, count),
  });
  return {
    header,
    readMetrics,
    readFlags: (first, count) => flagsOfMetrics(readMetrics(first, count)),
    close,
  };
}

/** Reads the header, and leaves the values on disk. */
export function openUvflag(path: string): FlagTable {
  const file = new Hdf5File(path);
  try {
    return tableOf(file);
  } catch (error) {
    file.close();
    throw error;
  }
}
