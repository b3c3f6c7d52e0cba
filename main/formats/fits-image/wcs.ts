import type { CelestialFrame } from '../../science/astrometry/frames.ts';
import { DEGREE } from '../../science/constants.ts';
import { PROJECTION_CODES, projectionOf } from '../../science/imaging/projections.ts';
import { pixelArea, type Wcs } from '../../science/imaging/wcs.ts';
import { catalogueFrame } from '../../science/sky/frames.ts';
import type { FitsHeader } from '../fits/header.ts';
import { type Card, real } from '../fits/write-cards.ts';

/** Radians a pixel, as [x by column, x by row, y by column, y by row]. */
function linearPart(header: FitsHeader): number[] {
  const keys = ['1_1', '1_2', '2_1', '2_2'];
  if (keys.some((key) => header.has(`CD${key}`)))
    return keys.map((key) => (header.optionalNumber(`CD${key}`) ?? 0) * DEGREE);
  const steps = [1, 2].map((axis) => header.number(`CDELT${axis}`) * DEGREE);
  const given = keys.map(
    (key) => header.optionalNumber(`PC${key}`) ?? header.optionalNumber(`PC0${key[0]}_0${key[2]}`),
  );
  if (given.some((value) => value !== undefined))
    return given.map((value, at) => (value ?? Number(at % 3 === 0)) * steps[at >> 1]);
  const turn = (header.optionalNumber('CROTA2') ?? 0) * DEGREE;
  return [Math.cos(turn), -Math.sin(turn), Math.sin(turn), Math.cos(turn)].map(
    (value, at) => value * steps[at % 2],
  );
}

function frameOf(header: FitsHeader, longitudeType: string): CelestialFrame | undefined {
  if (longitudeType.startsWith('GLON')) return { frame: 'galactic' };
  const year = header.optionalNumber('EQUINOX') ?? header.optionalNumber('EPOCH');
  const implied = year === undefined ? 'icrs' : year < 1984 ? 'fk4' : 'fk5';
  const name = header.optionalText('RADESYS') ?? header.optionalText('RADECSYS') ?? implied;
  return catalogueFrame(
    name,
    year === undefined ? undefined : `${/fk4/i.test(name) ? 'B' : 'J'}${year}`,
  );
}

export const hasCelestialAxes = (header: FitsHeader): boolean =>
  [/^(RA--|GLON)-/, /^(DEC-|GLAT)-/].every((pattern, axis) => {
    const type = header.get(`CTYPE${axis + 1}`);
    return typeof type === 'string' && pattern.test(type);
  });

/** AIPS's NCP is SIN with a slant of cot δ. */
function readProjection(header: FitsHeader, latitude: number): Pick<Wcs, 'projection' | 'slant'> {
  const code = header.text('CTYPE1').slice(5);
  if (code === 'NCP') return { projection: 'SIN', slant: [0, 1 / Math.tan(latitude)] };
  const projection = PROJECTION_CODES.find((known) => known === code);
  const allowed = projection === 'SIN' ? /_0?[12]$/ : /^$/;
  const isDistorted = [...header.values].some(
    ([key, value]) => /^PV0?2_/.test(key) && value !== 0 && !allowed.test(key),
  );
  if (!projection || isDistorted) {
    throw header.fault(
      `expected a plain projection among ${PROJECTION_CODES.join(', ')}, found ${code}${isDistorted ? ' with PV terms' : ''}. Regrid the image.`,
    );
  }
  const [xi, eta] = [1, 2].map(
    (term) => header.optionalNumber(`PV2_${term}`) ?? header.optionalNumber(`PV02_0${term}`) ?? 0,
  );
  return xi || eta ? { projection, slant: [xi, eta] } : { projection };
}

/** Only the usual LATPOLE is followed, and only the usual LONPOLE unless zenithal. */
function readPole(header: FitsHeader, latitude: number, isZenithal: boolean): number | undefined {
  const usual = latitude >= (isZenithal ? Math.PI / 2 : 0) ? 0 : 180;
  const pole = header.optionalNumber('LONPOLE') ?? usual;
  if (isZenithal) return pole === 180 ? undefined : pole * DEGREE;
  if (pole === usual && (header.optionalNumber('LATPOLE') ?? 90) >= 0) return undefined;
  throw header.fault(`expected LONPOLE = ${usual} and a northern LATPOLE for this projection.`);
}

/** @param givenFrame overrides the header's */
export function readWcs(header: FitsHeader, givenFrame?: CelestialFrame): Wcs {
  const [longitude, latitude] = [1, 2].map((axis) => header.number(`CRVAL${axis}`) * DEGREE);
  const projected = readProjection(header, latitude);
  const unit = header.optionalText('CUNIT1') || 'deg';
  if (!/^deg/i.test(unit)) throw header.fault(`expected CUNIT1 in degrees, found ${unit}.`);
  const frame = givenFrame ?? frameOf(header, header.text('CTYPE1'));
  if (!frame) throw header.fault('expected RADESYS to be ICRS, FK5, or FK4 at B1950.');
  const [a, b, c, d] = linearPart(header);
  const wcs: Wcs = {
    ...projected,
    frame,
    reference: [longitude, latitude],
    referencePixel: [header.number('CRPIX1') - 1, header.number('CRPIX2') - 1],
    steps: [a, b, c, d],
    poleLongitude: readPole(header, latitude, projectionOf(projected.projection).isZenithal),
  };
  if (pixelArea(wcs) > 0) return wcs;
  throw header.fault('expected pixels of some size, found CDELT, CD or PC that give them none.');
}

function frameCards({ frame, epoch }: CelestialFrame): Card[] {
  if (frame === 'galactic') return [];
  const equinox = frame === 'icrs' ? undefined : (epoch ?? (frame === 'fk4' ? 1950 : 2000));
  return [
    ['RADESYS', frame.toUpperCase()],
    ['EQUINOX', real(equinox)],
  ];
}

export function wcsCards(wcs: Wcs): Card[] {
  const { projection, steps, slant } = wcs;
  const names = wcs.frame.frame === 'galactic' ? ['GLON', 'GLAT'] : ['RA--', 'DEC-'];
  const isTurned = steps[1] !== 0 || steps[2] !== 0;
  const side = Math.sqrt(pixelArea(wcs));
  const scales = isTurned ? [-side, side] : [steps[0], steps[3]];
  const pole = projectionOf(projection).isZenithal ? (wcs.poleLongitude ?? Math.PI) : undefined;
  return [
    ...names.flatMap((name, axis): Card[] => [
      [`CTYPE${axis + 1}`, `${name}-${projection}`],
      [`CRVAL${axis + 1}`, real(wcs.reference[axis] / DEGREE)],
      [`CDELT${axis + 1}`, real(scales[axis] / DEGREE)],
      [`CRPIX${axis + 1}`, real(wcs.referencePixel[axis] + 1)],
      [`CUNIT${axis + 1}`, 'deg'],
    ]),
    ...(isTurned ? steps : []).map((step, at): Card => [
      `PC${(at >> 1) + 1}_${(at & 1) + 1}`,
      real(step / scales[at >> 1]),
    ]),
    ['PV2_1', real(slant?.[0])],
    ['PV2_2', real(slant?.[1])],
    ['LONPOLE', real(pole && pole / DEGREE)],
    ...frameCards(wcs.frame),
  ];
}
