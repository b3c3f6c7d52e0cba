import { DEGREE } from '../constants.ts';
import { InputError } from '../errors.ts';
import { gather, type Indices, indicesWhere } from '../numerics/indices.ts';
import type { Feed, Mount } from '../telescopes/telescope.ts';
import type { Polarization } from '../visibilities/polarization.ts';
import type { BeamGrid } from './grids.ts';
import { JONES_LENGTH } from './jones.ts';
import type { Interval } from './spectral-axis.ts';

/** All of a tabulated beam but its values. */
export interface BeamHeader {
  quantity: 'field' | 'power';
  grid: BeamGrid;
  /** Ascending. */
  frequencies: Float64Array;
  feeds: Feed[];
  mount: Mount;
  /** Of a power beam. A field has none. */
  polarizations: Polarization[];
  normalisation: 'physical' | 'peak' | 'solid_angle';
  telescope: string;
  feedName: string;
  modelName: string;
  history: string;
}

/** A beam at one frequency. */
export interface BeamPlane {
  /** A Jones matrix for each pixel, or [pixel][polarization][real, imaginary]. */
  values: Float64Array;
  /** What the values were divided by. */
  bandpass: number;
}

/** A beam on a grid, made or read a frequency at a time. */
export interface BeamTable {
  header: BeamHeader;
  plane(channel: number): BeamPlane;
}

/** How many numbers a pixel has. */
export const pixelWidth = ({ quantity, polarizations }: BeamHeader): number =>
  quantity === 'field' ? JONES_LENGTH : 2 * polarizations.length;

/** The part of a beam file to use. Each range includes its ends. */
export interface BeamSelection {
  frequencies?: Interval;
  azimuthsDeg?: Interval;
  zenithAnglesDeg?: Interval;
}

export function selectAlong(
  axis: Float64Array,
  range: Interval | undefined,
  { noun, unit, size }: { noun: string; unit: string; size: number },
  file: string,
): Indices {
  const [low, high] = range ?? [-Infinity, Infinity];
  const slack = 1e-9 * size;
  const kept = indicesWhere(
    axis.length,
    (at) => axis[at] >= low - slack && axis[at] <= high + slack,
  );
  if (kept.length > 0) return kept;
  const between = (ends: number[]): string =>
    `${ends.map((end) => Number((end / size).toPrecision(9))).join(' to ')}${unit}`;
  const held = between([axis[0], axis[axis.length - 1]]);
  const cause = `none of its ${noun}, ${held}, is in the range asked for, ${between([low, high])}.`;
  throw new InputError(cause, { file });
}

export const FREQUENCY_AXIS = { noun: 'frequencies', unit: ' MHz', size: 1e6 };

export function selectChannels(table: BeamTable, channels: Indices): BeamTable {
  return {
    header: { ...table.header, frequencies: gather(table.header.frequencies, channels) },
    plane: (channel) => table.plane(channels[channel]),
  };
}

export function selectAngles(table: BeamTable, selection: BeamSelection, file: string): BeamTable {
  const { header } = table;
  const { grid } = header;
  if (!selection.azimuthsDeg && !selection.zenithAnglesDeg) return table;
  if (grid.kind === 'healpix') {
    throw new InputError('a HEALPix beam cannot be cut by azimuth or zenith angle.', { file });
  }
  const along = (axis: Float64Array, degrees: Interval | undefined, noun: string): Indices => {
    const radians: Interval | undefined = degrees && [degrees[0] * DEGREE, degrees[1] * DEGREE];
    return selectAlong(axis, radians, { noun, unit: '°', size: DEGREE }, file);
  };
  const columns = along(grid.azimuths, selection.azimuthsDeg, 'azimuths');
  const rows = along(grid.zenithAngles, selection.zenithAnglesDeg, 'zenith angles');
  const pixels = new Int32Array(rows.length * columns.length).map(
    (_, at) =>
      rows[Math.floor(at / columns.length)] * grid.azimuths.length + columns[at % columns.length],
  );
  const axes = {
    azimuths: gather(grid.azimuths, columns),
    zenithAngles: gather(grid.zenithAngles, rows),
  };
  return {
    header: { ...header, grid: { kind: 'az-za', ...axes } },
    plane(channel) {
      const { values, bandpass } = table.plane(channel);
      return { values: gather(values, pixels, pixelWidth(header)), bandpass };
    },
  };
}
