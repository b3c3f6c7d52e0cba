import type { BeamGrid } from '../../science/beams/grids.ts';
import type { BeamHeader } from '../../science/beams/table.ts';
import { DEGREE } from '../../science/constants.ts';
import type { Warn } from '../../science/errors.ts';
import {
  isHealpixGrid,
  LARGEST_NSIDE,
  pixelAt,
  pixelCentre,
  pixelCount,
} from '../../science/numerics/healpix.ts';
import { gather, type Indices, range } from '../../science/numerics/indices.ts';
import {
  type Feed,
  FEED_NAMES,
  linearFeeds,
  MOUNTS,
  parseXOrientation,
} from '../../science/telescopes/telescope.ts';
import type { Polarization } from '../../science/visibilities/polarization.ts';
import type { FitsFile } from '../fits/file.ts';
import type { FitsHeader } from '../fits/header.ts';
import { readPolarizationAxis } from '../fits/polarization-axis.ts';
import { FitsTable } from '../fits/table.ts';

// The primary image's axes are the pixels (two for a grid, one for HEALPix), then frequency, feed
// or polarization, a spectral window, basis vector, and real or imaginary. The last may be left out.

/** A file's header, and how its axes lie. */
export interface BeamfitsLayout {
  header: BeamHeader;
  /** Where the file has each of the header's frequencies, and each of its pixels. */
  channelOrder: Indices;
  pixelOrder?: Indices;
  /** The lengths of the axes of feeds or polarizations, of basis vectors and of complex parts. */
  productCount: number;
  vectorCount: number;
  partCount: number;
}

const wordOf = (header: FitsHeader, name: string): string | undefined =>
  header.optionalText(name)?.trim().toLowerCase();

function choiceOf<Word extends string>(
  header: FitsHeader,
  name: string,
  words: readonly Word[],
  otherwise?: string,
): Word {
  const given = wordOf(header, name) ?? otherwise;
  const word = words.find((known) => known === given);
  if (word) return word;
  const found = given === undefined ? 'nothing' : `"${given}"`;
  throw header.fault(`expected one of ${words.join(', ')}, found ${found}.`, `keyword ${name}`);
}

/** The first unit is the default. */
function axisOf(
  header: FitsHeader,
  axis: number,
  type: string,
  units: Record<string, number>,
): Float64Array {
  choiceOf(header, `CTYPE${axis}`, [type]);
  const names = Object.keys(units);
  const unit = units[choiceOf(header, `CUNIT${axis}`, names, names[0])];
  const values = header.axisValues(axis).map((value) => value * unit);
  const step = values.length > 1 ? values[1] - values[0] : 1;
  if (values.every(Number.isFinite) && (type === 'freq' ? step !== 0 : step > 0)) return values;
  throw header.fault(`expected a step above zero, found ${step / unit}.`, `keyword CDELT${axis}`);
}

const ascendingOrder = (values: ArrayLike<number>): Indices =>
  range(0, values.length).sort((a, b) => values[a] - values[b]);

function readHealpix(file: FitsFile, warn: Warn): { grid: BeamGrid; pixelOrder: Indices } {
  const { header, axes } = file.primary;
  const nside = header.count('NSIDE');
  const order = choiceOf(header, 'ORDERING', ['ring', 'nested']);
  if (!isHealpixGrid({ nside, order })) {
    throw header.fault(
      `expected a power of two up to ${LARGEST_NSIDE}, found ${nside}.`,
      'keyword NSIDE',
    );
  }
  const table = new FitsTable(file.hdu('HPX_INDS'));
  const listed = table.numbers('hpx_inds', 1);
  const stray = listed.find((pixel) => !(pixel >= 0 && pixel < pixelCount(nside)));
  if (listed.length !== axes[0] || stray !== undefined) {
    const expected = `${axes[0]} pixel numbers below ${pixelCount(nside)}`;
    throw table.header.fault(`expected ${expected}, found ${stray ?? listed.length}.`);
  }
  const whole = Math.sqrt(listed.length / 12);
  if (whole < nside && Number.isInteger(Math.log2(whole)) && listed.at(-1) === listed.length - 1) {
    const doubt = `its pixels would make a whole map of nside ${whole}, but are read as part of one of ${nside}.`;
    warn(header.fault(`${doubt} If that is wrong, mend the keyword.`, 'keyword NSIDE').message);
  }
  const rings = Int32Array.from(listed, (pixel) => {
    if (order === 'ring') return pixel;
    const { longitude, latitude } = pixelCentre({ nside, order }, pixel);
    return pixelAt({ nside, order: 'ring' }, longitude, latitude);
  });
  const pixelOrder = ascendingOrder(rings);
  const pixels = new Int32Array(new SharedArrayBuffer(rings.byteLength));
  pixels.set(gather(rings, pixelOrder));
  return { grid: { kind: 'healpix', nside, pixels }, pixelOrder };
}

function readGrid(file: FitsFile, warn: Warn): { grid: BeamGrid; pixelOrder?: Indices } {
  const { header } = file.primary;
  const implied = { pix_ind: 'healpix', azimuth: 'az_za' }[wordOf(header, 'CTYPE1') ?? ''];
  if (choiceOf(header, 'COORDSYS', ['az_za', 'healpix'], implied) === 'healpix')
    return readHealpix(file, warn);
  const units = { deg: DEGREE, rad: 1 };
  const azimuths = axisOf(header, 1, 'azimuth', units);
  return { grid: { kind: 'az-za', azimuths, zenithAngles: axisOf(header, 2, 'zenangle', units) } };
}

/** Python's way of printing a list. */
const listOf = (header: FitsHeader, name: string): string[] | undefined =>
  wordOf(header, name)?.match(/[^\s,'"[\]]+/g) ?? undefined;

/** A power beam need not list its feeds. */
function impliedFeeds(polarizations: Polarization[]): string[] {
  const named = FEED_NAMES.filter((name) => polarizations.some((pair) => pair.includes(name)));
  return named.length > 0 ? named : ['x', 'y'];
}

function readFeeds(header: FitsHeader, polarizations: Polarization[], warn: Warn): Feed[] {
  const names = listOf(header, 'FEEDLIST') ?? impliedFeeds(polarizations);
  const byCompass = { e: 'east', n: 'north' }[names[0]];
  const xPoints = parseXOrientation(wordOf(header, 'XORIENT') ?? byCompass ?? '');
  const [x, y] = linearFeeds(xPoints ?? 'east');
  const [e, n] = xPoints === 'north' ? [y, x] : [x, y];
  const known: Partial<Record<string, Feed>> = {
    x,
    y,
    e,
    n,
    r: { name: 'r', angle: 0 },
    l: { name: 'l', angle: 0 },
  };
  const feeds = names.flatMap((name) => (name.length === 1 && known[name]) || []);
  if (
    feeds.length < names.length ||
    !/^(x|y|xy|yx|r|l|rl|lr)$/.test(feeds.map(({ name }) => name).join(''))
  ) {
    throw header.fault(
      `expected x and y, or r and l, found ${names.join(', ')}.`,
      'keyword FEEDLIST',
    );
  }
  const angles = listOf(header, 'FEEDANG')?.map(Number);
  if (!angles) {
    const isGuessed = !xPoints && polarizations.length === 0 && /[xy]/.test(names[0]);
    if (isGuessed)
      warn(header.fault('it does not say how the feeds lie, so x is taken to point east.').message);
    return feeds;
  }
  if (angles.length !== feeds.length || !angles.every(Number.isFinite)) {
    const cause = `expected radians for each of ${feeds.length} feeds, found ${header.text('FEEDANG')}.`;
    throw header.fault(cause, 'keyword FEEDANG');
  }
  return feeds.map(({ name }, feed) => ({ name, angle: angles[feed] }));
}

/** Each of the axes after frequency must have one of these lengths. */
function lengthsAfter(
  file: FitsFile,
  frequencyAxis: number,
  allowed: [string, number[]][],
): number[] {
  const { header, axes } = file.primary;
  return allowed.map(([noun, lengths], place) => {
    const length = axes.at(frequencyAxis + place) ?? 1;
    if (lengths.includes(length)) return length;
    const cause = `expected ${lengths.join(' or ')} along the axis of ${noun}, found ${length}.`;
    throw header.fault(cause, `keyword NAXIS${frequencyAxis + place + 1}`);
  });
}

export function readLayout(file: FitsFile, warn: Warn): BeamfitsLayout {
  const { header, dataBytes } = file.primary;
  if (dataBytes === 0) throw header.fault('expected the values of a beam, found none.');
  const byUnit = wordOf(header, 'BUNIT') === 'jy/beam' ? 'power' : undefined;
  const isField = choiceOf(header, 'BTYPE', ['efield', 'power', 'intensity'], byUnit) === 'efield';
  const { grid, pixelOrder } = readGrid(file, warn);
  const frequencyAxis = grid.kind === 'healpix' ? 2 : 3;
  const frequencies = axisOf(header, frequencyAxis, 'freq', {
    hz: 1,
    khz: 1e3,
    mhz: 1e6,
    ghz: 1e9,
  });
  const channelOrder = ascendingOrder(frequencies);
  const polarizations = isField ? [] : readPolarizationAxis(header, frequencyAxis + 1);
  const feeds = readFeeds(header, polarizations, warn);
  const [productCount, , vectorCount, partCount] = lengthsAfter(file, frequencyAxis, [
    ['feeds', [isField ? feeds.length : polarizations.length]],
    ['spectral windows', [1]],
    ['basis vectors', isField ? [2, 3] : [1, 2, 3]],
    ['real and imaginary parts', isField ? [2] : [1, 2]],
  ]);
  const textOf = (name: string): string => header.optionalText(name)?.trim() || 'unknown';
  return {
    header: {
      quantity: isField ? 'field' : 'power',
      grid,
      frequencies: gather(frequencies, channelOrder),
      feeds,
      mount: choiceOf(header, 'MNTSTA', MOUNTS, 'fixed'),
      polarizations,
      normalisation: choiceOf(header, 'NORMSTD', ['physical', 'peak', 'solid_angle'], 'physical'),
      telescope: textOf('TELESCOP'),
      feedName: textOf('FEED'),
      modelName: textOf('MODEL'),
      history: header.history,
    },
    channelOrder,
    pixelOrder,
    productCount,
    vectorCount,
    partCount,
  };
}
