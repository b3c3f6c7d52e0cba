import { MJD_ZERO_JD } from '../../science/astrometry/time.ts';
import { DEGREE } from '../../science/constants.ts';
import { InputError } from '../../science/errors.ts';
import {
  beamSolidAngle,
  type ImageHeader,
  type PlaneIndex,
  STOKES_PARAMETERS,
} from '../../science/imaging/image.ts';
import { pixelToSky } from '../../science/imaging/wcs.ts';
import type { IntensityMap, MapHeader } from '../../science/models/maps/map.ts';
import { MOST_PIXELS_ACROSS } from '../../science/models/parts/images.ts';
import { type FitsFile, type Hdu, withFits } from '../fits/file.ts';
import { readPixels } from '../fits/image.ts';
import { beamInHeader } from '../fits-image/beams.ts';
import { withFitsImage } from '../fits-image/read.ts';

export type MapChoice = Omit<PlaneIndex, 'polarization'>;

interface Source {
  header: ImageHeader;
  /** By its place among the header's polarizations. */
  read(polarization: number): ArrayLike<number>;
}

const PREFIXES: Partial<Record<string, number>> = { '': 1, m: 1e-3, u: 1e-6 };

/** eht-imaging and Comrade give no CRVAL, and keep the position and the time in keys of their own. */
function bareSource(hdu: Hdu, { channel = 0, time = 0 }: MapChoice): Source {
  const { header, axes } = hdu;
  if (channel !== 0 || time !== 0)
    throw header.fault('expected a cube to choose a plane of, found one image.');
  const [width, height] = axes;
  const degrees = (key: string): number => (header.optionalNumber(key) ?? 0) * DEGREE;
  const middle = (axis: number): number =>
    (header.optionalNumber(`CRPIX${axis}`) ?? (axes[axis - 1] + 1) / 2) - 1;
  const mjd = header.optionalNumber('MJD');
  const described: ImageHeader = {
    width,
    height,
    wcs: {
      projection: 'SIN',
      frame: { frame: 'icrs' },
      reference: [degrees('OBSRA'), degrees('OBSDEC')],
      referencePixel: [middle(1), middle(2)],
      steps: [header.number('CDELT1') * DEGREE, 0, 0, header.number('CDELT2') * DEGREE],
    },
    unit: header.optionalText('BUNIT') ?? '',
    frequencies: [header.optionalNumber('FREQ') ?? 0],
    polarizations: ['I'],
    timesJd: [mjd ? mjd + MJD_ZERO_JD : 0],
    object: header.optionalText('OBJECT'),
    beams: beamInHeader(hdu),
  };
  return {
    header: described,
    read: () => readPixels(hdu, 0, new Float64Array(width * height)),
  };
}

/** The same programs put Q, U and V in extensions. */
function extensionPlane(
  file: FitsFile,
  name: string,
  { width, height }: ImageHeader,
): Float64Array | undefined {
  const hdu = [...file.hdus()].find(
    ({ index, kind, header }) =>
      index > 0 && kind === 'image' && (header.get('STOKES') ?? header.get('EXTNAME')) === name,
  );
  if (!hdu) return undefined;
  if (hdu.axes[0] === width && hdu.axes[1] === height)
    return readPixels(hdu, 0, new Float64Array(width * height));
  throw hdu.header.fault(
    `expected ${width} × ${height} pixels of Stokes ${name}, found ${hdu.axes.join(' × ')}.`,
  );
}

function janskysPerUnit({ unit, wcs }: ImageHeader, beam: MapHeader['beam'], file: string): number {
  const [, prefix = '', per = ''] = /^([mu]?)jy(?:[/.\s]*(pix(?:el)?|beam)(?:-1)?)?$/i.exec(
    unit.trim() || 'Jy',
  ) ?? ['', '?'];
  const factor = PREFIXES[prefix];
  if (!factor)
    throw new InputError(`expected BUNIT in Jy/pixel or Jy/beam, found "${unit}".`, { file });
  if (!/beam/i.test(per)) return factor;
  if (beam) return (factor * Math.abs(wcs.steps[0] * wcs.steps[3])) / beamSolidAngle(beam);
  throw new InputError('expected BMAJ and BMIN, to turn Jy/beam into Jy/pixel, found none.', {
    file,
  });
}

function checkLayout({ width, height, wcs, polarizations }: ImageHeader, file: string): void {
  const refuse = (cause: string): never => {
    throw new InputError(cause, { file });
  };
  const [across, skew, slant, up] = wcs.steps;
  const isTurned = Math.hypot(skew, slant) > 1e-6 * Math.abs(up) || wcs.poleLongitude !== undefined;
  if (isTurned || wcs.frame.frame === 'galactic') {
    refuse('expected axes along right ascension and declination, found others. Regrid the image.');
  }
  if (across * up === 0) refuse('expected pixels of some size, found a CDELT of 0.');
  if (Math.min(width, height) < 1 || Math.max(width, height) > MOST_PIXELS_ACROSS) {
    refuse(
      `expected 1 to ${MOST_PIXELS_ACROSS} pixels along each side, found ${width} × ${height}.`,
    );
  }
  if (!polarizations.includes('I')) refuse(`expected Stokes I, found ${polarizations.join(', ')}.`);
}

function mapOf(
  file: FitsFile,
  { header, read }: Source,
  { channel = 0, time = 0 }: MapChoice,
): IntensityMap {
  checkLayout(header, file.path);
  const { width, height, wcs, polarizations, frequencies, beams } = header;
  const [across, , , up] = wcs.steps;
  const planes = STOKES_PARAMETERS.map((name) =>
    polarizations.includes(name)
      ? read(polarizations.indexOf(name))
      : extensionPlane(file, name, header),
  );
  const beam = beams.at(
    beams.length > 1 ? channel + frequencies.length * polarizations.length * time : 0,
  );
  const factor = janskysPerUnit(header, beam, file.path);
  const oriented = (plane?: ArrayLike<number>): Float64Array =>
    new Float64Array(width * height).map((_, at) => {
      const [column, row] = [at % width, Math.floor(at / width)];
      const value =
        plane?.[
          (up > 0 ? row : height - 1 - row) * width + (across < 0 ? column : width - 1 - column)
        ] ?? 0;
      return Number.isFinite(value) ? factor * value : 0;
    });
  return {
    grid: {
      columns: width,
      rows: height,
      pixelWidth: Math.abs(across),
      pixelHeight: Math.abs(up),
      x: across * ((width - 1) / 2 - wcs.referencePixel[0]) + 0,
      y: up * ((height - 1) / 2 - wcs.referencePixel[1]) + 0,
    },
    stokes: planes.slice(0, planes.slice(1).some(Boolean) ? 4 : 1).map(oriented),
    header: {
      source: header.object,
      ...pixelToSky(wcs)(...wcs.referencePixel),
      frequency: frequencies[channel] || undefined,
      timeJd: header.timesJd[time] || undefined,
      beam,
    },
  };
}

/** One channel and snapshot of a FITS image, in Jy per pixel. Blank pixels become zero. */
export function readIntensityMap(path: string, choice: MapChoice = {}): IntensityMap {
  return withFits(path, (file) => {
    const { kind, header, axes } = file.primary;
    const isOnePlane =
      kind === 'image' && axes.length >= 2 && axes.slice(2).every((length) => length === 1);
    if (isOnePlane && !header.has('CRVAL1'))
      return mapOf(file, bareSource(file.primary, choice), choice);
    return withFitsImage(path, (image) => {
      const read: Source['read'] = (polarization) => image.readRows({ ...choice, polarization });
      return mapOf(file, { header: image.header, read }, choice);
    });
  });
}
