import { type BeamGrid, gridDirections, gridSize, stepOf } from '../../science/beams/grids.ts';
import { celestialNorth, ROW_LENGTH, rotateToEquatorial } from '../../science/beams/jones.ts';
import {
  type BeamHeader,
  type BeamPlane,
  type BeamTable,
  pixelWidth,
} from '../../science/beams/table.ts';
import { DEGREE } from '../../science/constants.ts';
import { aipsCode, reversedPolarization } from '../../science/visibilities/polarization.ts';
import { type Card, linearAxisCards } from '../fits/write-cards.ts';
import { writeTable } from '../fits/write-table.ts';
import { type FitsWriter, writeFits, writeImage } from '../fits/writer.ts';

export interface BeamfitsOptions {
  /** Gives fields along celestial north and east, as seen from here, instead of φ̂ and θ̂. */
  latitude?: number;
  /** Planes that do not fit are worked out again, since the file takes each in several parts. */
  memoryBytes: number;
  progress: (fraction: number) => void;
}

interface Axis {
  type: string;
  length: number;
  first?: number;
  step?: number;
  unit?: string;
}

function pixelAxes(grid: BeamGrid): Axis[] {
  if (grid.kind === 'healpix') return [{ type: 'Pix_Ind', length: grid.pixels.length }];
  const angles = (type: string, values: Float64Array): Axis => ({
    type,
    length: values.length,
    first: values[0] / DEGREE,
    step: Number((stepOf(values) / DEGREE).toPrecision(15)) || 1,
    unit: 'deg',
  });
  return [angles('AZIMUTH', grid.azimuths), angles('ZENANGLE', grid.zenithAngles)];
}

function imageOf(axes: Axis[], cards: Card[]): { bitpix: -64; axes: number[]; cards: Card[] } {
  const axisCards = axes.flatMap(({ type, first = 1, step = 1, unit }, axis): Card[] => [
    ...linearAxisCards(axis + 1, type, first, step),
    [`CUNIT${axis + 1}`, unit],
  ]);
  return { bitpix: -64, axes: axes.map(({ length }) => length), cards: [...axisCards, ...cards] };
}

const systemOf = (grid: BeamGrid): Card => [
  'COORDSYS',
  grid.kind === 'healpix' ? 'healpix' : 'az_za',
];

function primaryCards(header: BeamHeader): Card[] {
  const { grid, feeds } = header;
  const healpix: Card[] =
    grid.kind === 'healpix'
      ? [
          ['NSIDE', grid.nside],
          ['ORDERING', 'ring'],
        ]
      : [];
  return [
    ['BTYPE', header.quantity === 'field' ? 'efield' : 'power'],
    ['NORMSTD', header.normalisation],
    systemOf(grid),
    ['TELESCOP', header.telescope],
    ['FEED', header.feedName],
    ['FEEDVER', '1.0'],
    ['MODEL', header.modelName],
    ['MODELVER', '1.0'],
    ['FEEDLIST', `[${feeds.map(({ name }) => name).join(', ')}]`],
    ['FEEDANG', `[${feeds.map(({ angle }) => angle).join(', ')}]`],
    ['MNTSTA', header.mount],
    ...healpix,
    ['HISTORY', header.history],
  ];
}

/** The axes after frequency, and where in a pixel each map of the file is, in the file's order. */
function mapsOf(header: BeamHeader, isEquatorial: boolean): { axes: Axis[]; offsets: number[] } {
  const { quantity, feeds, polarizations } = header;
  const isField = quantity === 'field';
  const codes = polarizations.map(aipsCode);
  const products = isField
    ? feeds.map((_, feed) => ROW_LENGTH * feed)
    : codes.map((_, at) => 2 * at);
  const vectors = isField ? (isEquatorial ? [0, 2] : [2, 0]) : [0];
  const isComplex = isField || polarizations.some((name) => reversedPolarization(name) !== name);
  const parts = isComplex ? [0, 1] : [0];
  const stokes = {
    type: 'STOKES',
    first: codes[0],
    step: codes.length > 1 ? codes[1] - codes[0] : 1,
  };
  return {
    axes: [
      { ...(isField ? { type: 'FEEDIND' } : stokes), length: products.length },
      { type: 'IF', length: 1 },
      { type: 'VECIND', length: vectors.length },
      ...(isComplex ? [{ type: 'COMPLEX', length: 2 }] : []),
    ],
    offsets: parts.flatMap((part) =>
      vectors.flatMap((vector) => products.map((product) => product + vector + part)),
    ),
  };
}

/** [vector][φ̂, θ̂][pixel] */
function writeBasis(writer: FitsWriter, grid: BeamGrid, north?: Float64Array): void {
  const map = (valueAt: (pixel: number) => number): Float64Array =>
    new Float64Array(gridSize(grid)).map((_, pixel) => valueAt(pixel));
  const [alongTheta, alongPhi] = [0, 1].map((axis) =>
    map((pixel) => north?.[2 * pixel + axis] ?? axis),
  );
  const maps = [
    alongPhi,
    alongTheta,
    north ? map((pixel) => -alongTheta[pixel]) : alongTheta,
    alongPhi,
  ];
  const axes = [
    ...pixelAxes(grid),
    { type: 'COMPIND', length: 2 },
    { type: 'VECCOORD', length: 2 },
  ];
  writeImage(writer, { name: 'BASISVEC', ...imageOf(axes, [systemOf(grid)]) }, maps);
}

/** The table's frequencies must be evenly spaced. */
export function writeBeamfits(path: string, table: BeamTable, options: BeamfitsOptions): void {
  const { header } = table;
  const { grid, frequencies } = header;
  const { latitude, memoryBytes, progress } = options;
  const north = latitude === undefined ? undefined : celestialNorth(gridDirections(grid), latitude);
  const { axes, offsets } = mapsOf(header, north !== undefined);
  const width = pixelWidth(header);
  const map = new Float64Array(gridSize(grid));
  const kept: (BeamPlane | undefined)[] = [];
  const bandpass = new Float64Array(frequencies.length);

  function planeAt(channel: number): BeamPlane {
    const plane = table.plane(channel);
    if (north) rotateToEquatorial(plane.values, north);
    if ((channel + 1) * plane.values.byteLength < memoryBytes / 2) kept[channel] = plane;
    bandpass[channel] = plane.bandpass;
    return plane;
  }
  function* maps(): Generator<Float64Array> {
    for (const [place, offset] of offsets.entries()) {
      for (let channel = 0; channel < frequencies.length; channel++) {
        progress((place + channel / frequencies.length) / offsets.length);
        const { values } = kept.at(channel) ?? planeAt(channel);
        for (let pixel = 0; pixel < map.length; pixel++)
          map[pixel] = values[width * pixel + offset];
        yield map;
      }
    }
  }

  const band = {
    type: 'FREQ',
    length: frequencies.length,
    first: frequencies[0],
    step: stepOf(frequencies) || 1,
    unit: 'Hz',
  };
  writeFits(path, (writer) => {
    writeImage(writer, imageOf([...pixelAxes(grid), band, ...axes], primaryCards(header)), maps());
    if (header.quantity === 'field') writeBasis(writer, grid, north);
    if (grid.kind === 'healpix') {
      const columns = [{ name: 'hpx_inds', type: 'K', values: grid.pixels } as const];
      writeTable(writer, { name: 'HPX_INDS', rowCount: map.length, columns });
    }
    const columns = [{ name: 'bandpass', type: 'D', values: bandpass } as const];
    writeTable(writer, { name: 'BANDPARM', rowCount: bandpass.length, columns });
  });
}
