import type { CelestialFrame } from '../../science/astrometry/frames.ts';
import { DEGREE } from '../../science/constants.ts';
import { turnAboutPole, unitVector, type Vector3 } from '../../science/numerics/vectors.ts';
import { catalogueFrame } from '../../science/sky/frames.ts';
import type { FitsHeader } from '../fits/header.ts';

// Calabretta and Greisen (2002), A&A 395, 1077. A projection takes the plane's x and y, in radians,
// to native longitude φ and latitude θ, which are NaN off the sky.

type Projection = (x: number, y: number) => [phi: number, theta: number];

const zenithal =
  (distance: (radius: number) => number): Projection =>
  (x, y) => [Math.atan2(x, -y), Math.PI / 2 - distance(Math.hypot(x, y))];

const ZENITHAL: Partial<Record<string, Projection>> = {
  SIN: zenithal(Math.asin),
  TAN: zenithal(Math.atan),
  ARC: zenithal((radius) => radius),
  STG: zenithal((radius) => 2 * Math.atan(radius / 2)),
  ZEA: zenithal((radius) => 2 * Math.asin(radius / 2)),
};

const EQUATORIAL: Partial<Record<string, Projection>> = {
  CAR: (x, y) => [x, y],
  SFL: (x, y) => [Math.abs(x) <= Math.PI * Math.cos(y) ? x / Math.cos(y) : NaN, y],
  AIT(x, y) {
    const square = 1 - (x / 4) ** 2 - (y / 2) ** 2;
    const z = square >= 0.5 ? Math.sqrt(square) : NaN;
    return [2 * Math.atan2((z * x) / 2, 2 * square - 1), Math.asin(y * z)];
  },
};

export interface Wcs {
  frame?: CelestialFrame;
  /** A pixel's area in the plane of projection, in steradians. */
  planeArea: number;
  /** In the frame, for pixel coordinates counted from 0. NaN off the sky. */
  direction(column: number, row: number): Vector3;
}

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

/** From native to celestial directions, for the usual LATPOLE, and the usual LONPOLE unless zenithal. */
function rotationOf(
  header: FitsHeader,
  isZenithal: boolean,
): (phi: number, theta: number) => Vector3 {
  const [longitude, latitude] = [1, 2].map((axis) => header.number(`CRVAL${axis}`) * DEGREE);
  const usual = latitude >= (isZenithal ? Math.PI / 2 : 0) ? 0 : 180;
  const pole = header.optionalNumber('LONPOLE') ?? usual;
  if (!isZenithal && (pole !== usual || (header.optionalNumber('LATPOLE') ?? 90) < 0)) {
    throw header.fault(`expected LONPOLE = ${usual} and a northern LATPOLE for this projection.`);
  }
  const tilt = isZenithal ? latitude - Math.PI / 2 : latitude;
  const spin = isZenithal ? Math.PI - pole * DEGREE : 0;
  const [cos, sin] = [Math.cos(tilt), Math.sin(tilt)];
  return (phi, theta) => {
    const [x, y, z] = unitVector(phi + spin, Math.abs(theta) <= Math.PI / 2 + 1e-12 ? theta : NaN);
    return turnAboutPole([x * cos - z * sin, y, x * sin + z * cos], longitude);
  };
}

export const hasCelestialAxes = (header: FitsHeader): boolean =>
  [/^(RA--|GLON)-/, /^(DEC-|GLAT)-/].every((pattern, axis) => {
    const type = header.get(`CTYPE${axis + 1}`);
    return typeof type === 'string' && pattern.test(type);
  });

export function readWcs(header: FitsHeader): Wcs {
  const type = header.text('CTYPE1');
  const code = type.slice(5);
  const project = ZENITHAL[code] ?? EQUATORIAL[code];
  const isDistorted = [...header.values].some(([key, value]) => /^PV0?2_/.test(key) && value !== 0);
  if (!project || isDistorted) {
    const known = Object.keys({ ...ZENITHAL, ...EQUATORIAL }).join(', ');
    throw header.fault(
      `expected a plain projection among ${known}, found ${code}${isDistorted ? ' with PV terms' : ''}. Regrid the image.`,
    );
  }
  const unit = header.optionalText('CUNIT1') || 'deg';
  if (!/^deg/i.test(unit)) throw header.fault(`expected CUNIT1 in degrees, found ${unit}.`);
  const [a, b, c, d] = linearPart(header);
  const [firstColumn, firstRow] = [1, 2].map((axis) => 1 - header.number(`CRPIX${axis}`));
  const rotate = rotationOf(header, code in ZENITHAL);
  return {
    frame: frameOf(header, type),
    planeArea: Math.abs(a * d - b * c),
    direction(column, row) {
      const [p, q] = [firstColumn + column, firstRow + row];
      return rotate(...project(a * p + b * q, c * p + d * q));
    },
  };
}
