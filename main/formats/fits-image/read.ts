import { jdFromUnix, MJD_ZERO_JD } from '../../science/astrometry/time.ts';
import { SECONDS_PER_DAY, SPEED_OF_LIGHT } from '../../science/constants.ts';
import { InputError } from '../../science/errors.ts';
import {
  type Image,
  type ImageHeader,
  imageOf,
  type ImagePolarization,
  type PlaneIndex,
} from '../../science/imaging/image.ts';
import { polarizationFromAipsCode } from '../../science/visibilities/polarization.ts';
import type { FileProbe } from '../files/access.ts';
import { isCompressedImage } from '../fits/compressed-image.ts';
import { FitsFile, type Hdu, peekHeader, withFits } from '../fits/file.ts';
import type { FitsHeader } from '../fits/header.ts';
import { imageAxes, readPixels } from '../fits/image.ts';
import { hertzPer, statedFrequency } from '../sky-image/brightness.ts';
import { axisCoordinates } from './axes.ts';
import { readBeams } from './beams.ts';
import { hasCelestialAxes, readWcs } from './wcs.ts';

/** An image or a cube that is open for reading. */
export interface FitsImage {
  header: ImageHeader;
  /** Rows from and up to, as [row][column]. By default, all of the first plane. */
  readRows(plane?: PlaneIndex, rows?: [start: number, end: number]): Float32Array;
  readPlane(plane?: PlaneIndex): Image;
  close(): void;
}

export const holdsSkyImage = (hdu: Hdu): boolean =>
  (hdu.kind !== 'table' || isCompressedImage(hdu)) &&
  hdu.axes.length >= 2 &&
  hasCelestialAxes(hdu.header);

export const isFitsImage = (probe: FileProbe): boolean =>
  peekHeader(probe) !== undefined &&
  withFits(
    probe.path,
    (file) => file.primary.kind === 'image' && [...file.hdus()].some(holdsSkyImage),
  );

function statedTime(header: FitsHeader): number {
  const mjd = header.optionalNumber('MJD-AVG') ?? header.optionalNumber('MJD-OBS');
  if (mjd !== undefined) return mjd + MJD_ZERO_JD;
  const date = /^\d{4}-\d\d-\d\d(T[\d:.]+)?/.exec(header.optionalText('DATE-OBS') ?? '');
  return (date && jdFromUnix(Date.parse(date[0] + (date[1] ? 'Z' : '')) / 1000)) || 0;
}

/** A velocity is turned into a frequency by the radio or the optical definition. */
function frequenciesOf(header: FitsHeader, type: string, unit: string, values: number[]): number[] {
  if (type.startsWith('FREQ')) return values.map((value) => value * hertzPer(unit) || 0);
  const rest = header.optionalNumber('RESTFRQ') ?? header.optionalNumber('RESTFREQ') ?? 0;
  const shift = (/^km/i.test(unit) ? 1e3 : 1) / SPEED_OF_LIGHT;
  const isOptical = /^(VOPT|FELO)/.test(type);
  return values.map((value) => rest * (isOptical ? 1 / (1 + value * shift) : 1 - value * shift));
}

function polarizationOf(header: FitsHeader, code: number): ImagePolarization {
  const name = polarizationFromAipsCode(Math.round(code));
  if (name) return name.replace('p', '').toUpperCase() as ImagePolarization;
  throw header.fault(`expected AIPS codes from -8 to 4 on the Stokes axis, found ${code}.`);
}

type Lists = Pick<ImageHeader, 'frequencies' | 'channelWidth' | 'polarizations' | 'timesJd'>;

/** The axes past the second may come in any order. Strides are counted in planes. */
function readAxes(hdu: Hdu): { lists: Lists; strides: Required<PlaneIndex> } {
  const { header } = hdu;
  const lengths = imageAxes(hdu);
  const lists: Lists = {
    frequencies: [statedFrequency(header)],
    polarizations: ['I'],
    timesJd: [statedTime(header)],
  };
  const strides = { channel: 0, polarization: 0, time: 0 };
  for (let axis = 3, stride = 1; axis <= Math.max(4, lengths.length); axis++) {
    const [type, unit] = ['CTYPE', 'CUNIT'].map(
      (key) => header.optionalText(`${key}${axis}`) ?? '',
    );
    const length = lengths.at(axis - 1) ?? 1;
    const values = axisCoordinates(hdu, axis, length);
    if (/^(FREQ|VRAD|VELO|VOPT|FELO)/.test(type)) {
      lists.frequencies = frequenciesOf(header, type, unit, values);
      const step = /^FREQ(?!-TAB)/.test(type) ? header.optionalNumber(`CDELT${axis}`) : undefined;
      lists.channelWidth = step && Math.abs(step * hertzPer(unit));
      strides.channel = stride;
    } else if (type === 'STOKES') {
      lists.polarizations = values.map((code) => polarizationOf(header, code));
      strides.polarization = stride;
    } else if (/^(TIME|UTC)/.test(type)) {
      const zero = (header.optionalNumber('MJDREF') ?? 0) + MJD_ZERO_JD;
      lists.timesJd = values.map((value) => zero + value / (unit === 'd' ? 1 : SECONDS_PER_DAY));
      strides.time = stride;
    } else if (length > 1) {
      throw header.fault(`expected FREQ, STOKES or TIME for axis ${axis}, found "${type}".`);
    }
    stride *= length;
  }
  return { lists, strides };
}

function imageIn(file: FitsFile): FitsImage {
  const hdu = [...file.hdus()].find(holdsSkyImage);
  if (!hdu || hdu.kind === 'groups' || imageAxes(hdu).includes(0)) {
    const found = file.primary.kind === 'groups' ? 'visibilities' : 'none';
    const cause = `expected an image whose first two axes are RA and DEC, or GLON and GLAT, found ${found}.`;
    throw new InputError(cause, { file: file.path });
  }
  const [width, height] = imageAxes(hdu);
  const { lists, strides } = readAxes(hdu);
  const text = (key: string): string | undefined =>
    hdu.header.optionalText(key)?.trim() || undefined;
  const described = {
    width,
    height,
    wcs: readWcs(hdu.header),
    unit: text('BUNIT') ?? '',
    ...lists,
    telescope: text('TELESCOP'),
    object: text('OBJECT'),
    origin: text('ORIGIN'),
    history: hdu.header.history,
  };
  const header = { ...described, beams: readBeams(hdu, described) };
  const readRows: FitsImage['readRows'] = (plane = {}, [start, end] = [0, height]) => {
    const { channel = 0, polarization = 0, time = 0 } = plane;
    const choices = [
      ['channel', channel, header.frequencies],
      ['polarization', polarization, header.polarizations],
      ['snapshot', time, header.timesJd],
    ] as const;
    for (const [name, place, list] of choices) {
      if (place in list) continue;
      throw hdu.header.fault(`expected a ${name} from 0 to ${list.length - 1}, found ${place}.`);
    }
    const number =
      channel * strides.channel + polarization * strides.polarization + time * strides.time;
    const pixels = new Float32Array((end - start) * width);
    return readPixels(hdu, (number * height + start) * width, pixels);
  };
  return {
    header,
    readRows,
    readPlane: (plane = {}) => imageOf(header, plane, readRows(plane)),
    close: () => file.close(),
  };
}

export function openFitsImage(path: string): FitsImage {
  const file = new FitsFile(path);
  try {
    return imageIn(file);
  } catch (error) {
    file.close();
    throw error;
  }
}

/** Opens an image for the length of one action. */
export const withFitsImage = <T>(path: string, action: (image: FitsImage) => T): T =>
  withFits(path, (file) => action(imageIn(file)));
