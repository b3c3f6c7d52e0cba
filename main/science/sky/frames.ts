import { type CelestialFrame, frameToIcrs } from '../astrometry/frames.ts';
import { DEGREE } from '../constants.ts';
import {
  add,
  cross,
  dot,
  type Matrix3,
  scale,
  sphericalAngles,
  subtract,
  transform,
  transpose,
  unitVector,
  type Vector3,
  wrapAngle,
} from '../numerics/vectors.ts';

// Catalogues are mostly written with astropy, whose FK4 and galactic frames are tied to FK5 and
// lie some milliarcseconds from SOFA's. That shows in the phase of a kilometre baseline.

const J2000_JD = 2_451_545;

/** The elliptic terms of aberration, which FK4 positions include. */
const E_TERMS: Vector3 = [-1.62557e-6, -0.31919e-6, -0.13843e-6];

/** Murray (1989), for positions measured at B1950. */
const FK4_TO_FK5: Matrix3 = [
  [0.9999256794956877, -0.0111814832204662, -0.0048590038153592],
  [0.0111814832391717, 0.9999374848933135, -0.0000271625947142],
  [0.0048590037723143, -0.000027170293744, 0.9999881946023742],
];

/** From the galactic pole in FK5, and the galactic longitude of FK5's pole. */
function galacticToFk5(): Matrix3 {
  const [poleRa, poleDec] = [192.8594812065348 * DEGREE, 27.12825118085622 * DEGREE];
  const nodeLongitude = (122.9319185680026 - 90) * DEGREE;
  const pole = unitVector(poleRa, poleDec);
  const node = unitVector(poleRa + Math.PI / 2, 0);
  const centre = add(
    scale(node, Math.cos(nodeLongitude)),
    scale(cross(node, pole), Math.sin(nodeLongitude)),
  );
  return transpose([centre, cross(pole, centre), pole]);
}

const GALACTIC_TO_FK5 = galacticToFk5();

function toFk5(frame: string, direction: Vector3): Vector3 {
  if (frame === 'galactic') return transform(GALACTIC_TO_FK5, direction);
  if (frame !== 'fk4') return direction;
  return transform(FK4_TO_FK5, subtract(scale(direction, 1 + dot(E_TERMS, direction)), E_TERMS));
}

/** The frame of a name such as `fk5` and an equinox such as `J2000.0`, if catalogues may use it. */
export function catalogueFrame(name: string, equinox?: string): CelestialFrame | undefined {
  const frame = name.toLowerCase();
  if (frame === 'icrs' || frame === 'galactic') return { frame };
  if (frame === 'fk4') return /^b1950(\.0*)?$/i.test(equinox ?? 'B1950') ? { frame } : undefined;
  const year = /^j(\d{4}(\.\d*)?)$/i.exec(equinox ?? 'J2000');
  return frame === 'fk5' && year ? { frame, epoch: Number(year[1]) } : undefined;
}

export type ToIcrs = (longitude: number, latitude: number) => { ra: number; dec: number };

/** For positions in a {@link catalogueFrame}. */
export function icrsConverter({ frame, epoch }: CelestialFrame): ToIcrs {
  if (frame === 'icrs') return (ra, dec) => ({ ra: wrapAngle(ra), dec });
  const axis = (ra: number, dec: number): Vector3 => {
    const icrs = frameToIcrs({ ra, dec }, { frame: 'fk5', epoch }, J2000_JD);
    return unitVector(icrs.ra, icrs.dec);
  };
  const [x, y] = [axis(0, 0), axis(Math.PI / 2, 0)];
  const rotation = transpose([x, y, cross(x, y)]);
  return (longitude, latitude) => {
    const icrs = sphericalAngles(
      transform(rotation, toFk5(frame, unitVector(longitude, latitude))),
    );
    return { ra: icrs.longitude, dec: icrs.latitude };
  };
}

/** The unit vectors that point north and east at a place on the sky. */
export function tangentAxes(ra: number, dec: number): { north: Vector3; east: Vector3 } {
  return { north: unitVector(ra, dec + Math.PI / 2), east: unitVector(ra + Math.PI / 2, 0) };
}

/** The ICRS position angle of another frame's north. */
export function northAngle(toIcrs: ToIcrs, longitude: number, latitude: number): number {
  const [here, beyond] = [toIcrs(longitude, latitude), toIcrs(longitude, latitude + Math.PI / 2)];
  const { north, east } = tangentAxes(here.ra, here.dec);
  const towards = unitVector(beyond.ra, beyond.dec);
  return Math.atan2(dot(towards, east), dot(towards, north));
}
