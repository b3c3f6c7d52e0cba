import { astrometry } from '../../../native/astrometry.ts';
import { DEGREE, SECONDS_PER_DAY, TURN } from '../constants.ts';
import { dot, norm, unitVector, type Vector3, wrapAngle } from '../numerics/vectors.ts';
import { BODIES, type SkyPlace } from './bodies.ts';
import { earthOrientationAt, type EarthOrientationTable } from './earth-orientation.ts';
import { jdFromUnix } from './time.ts';

/** Turns in a day of UT1, less one, and the angle at J2000 (IAU 2000). */
const EXTRA_TURNS = 0.00273781191135448;
const TURNS_AT_J2000 = 0.779057273264;
const J2000_UNIX = 946_728_000;

/** Radians a second. */
export const EARTH_SPIN = (TURN * (1 + EXTRA_TURNS)) / SECONDS_PER_DAY;

/** The Sun's 2GM/c², in metres. */
const SCHWARZSCHILD_RADIUS = 2953.25;
/** SOFA's floor for 1 − cos θ, which tames the deflection behind the Sun's disc. */
const LEAST_VERSINE = 1e-6;

/** Starlight passing θ from the Sun is moved away from it by (2GM / c² r) sin θ / (1 − cos θ). */
function deflected(star: Vector3, sun: Vector3): Vector3 {
  const [far, near] = [norm(star), norm(sun)];
  const cosine = dot(star, sun) / (far * near);
  const bend = SCHWARZSCHILD_RADIUS / near / Math.max(1 - cosine, LEAST_VERSINE);
  const [keep, push] = [1 + bend * cosine, (bend * far) / near];
  return [
    keep * star[0] - push * sun[0],
    keep * star[1] - push * sun[1],
    keep * star[2] - push * sun[2],
  ];
}

export interface EarthAttitude {
  rotationAngle: number;
  poleX: number;
  poleY: number;
}

export function earthAttitude(table: EarthOrientationTable, seconds: number): EarthAttitude {
  const { ut1MinusUtc, poleX, poleY } = earthOrientationAt(table, jdFromUnix(seconds));
  const days = (seconds - J2000_UNIX + ut1MinusUtc) / SECONDS_PER_DAY;
  return { rotationAngle: TURN * ((days % 1) + TURNS_AT_J2000 + EXTRA_TURNS * days), poleX, poleY };
}

/**
 * Geocentric apparent places of some sources, at any Unix time. They change slowly until the
 * Earth's spin is applied, so they are found at fixed nodes and joined by cubics. Nodes six hours
 * apart hold the Moon to 0.1″; a day apart, the Moon to 20″ and a star to 0.01″.
 */
export class Ephemeris {
  readonly table: EarthOrientationTable;
  readonly spacing: number;
  /** The Sun is counted after the places given. */
  readonly sun: number;
  readonly #bodies: Int32Array;
  readonly #icrs: Float64Array;
  readonly #nodes = new Map<number, Float64Array>();

  constructor(given: SkyPlace[], table: EarthOrientationTable, spacing = SECONDS_PER_DAY / 4) {
    const places: SkyPlace[] = [...given, { body: 'sun' }];
    this.sun = given.length;
    this.table = table;
    this.spacing = spacing;
    this.#bodies = Int32Array.from(places, (at) => ('body' in at ? BODIES.indexOf(at.body) : -1));
    this.#icrs = Float64Array.from(
      places.flatMap((at) =>
        'body' in at ? [0, 0, 0] : unitVector(at.raDeg * DEGREE, at.decDeg * DEGREE),
      ),
    );
  }

  /** [source][3] in intermediate metres, then the equation of the origins. */
  #node(index: number): Float64Array {
    let node = this.#nodes.get(index);
    if (!node) {
      const { length } = this.#icrs;
      const jd = jdFromUnix(index * this.spacing);
      node = new Float64Array(length + 1);
      const places = node.subarray(0, length);
      node[length] = astrometry().intermediatePlaces(jd, this.#bodies, this.#icrs, places);
      this.#nodes.set(index, node);
    }
    return node;
  }

  #interpolator(seconds: number): (at: number) => number {
    const index = Math.floor(seconds / this.spacing);
    const t = seconds / this.spacing - index;
    const a = this.#node(index - 1);
    const b = this.#node(index);
    const c = this.#node(index + 1);
    const d = this.#node(index + 2);
    return (at) =>
      (t * (t - 1) * ((t + 1) * d[at] - (t - 2) * a[at])) / 6 +
      ((t + 1) * (t - 2) * ((t - 1) * b[at] - t * c[at])) / 2;
  }

  /** In metres, in the celestial intermediate system. */
  intermediate(source: number, seconds: number): Vector3 {
    const value = this.#interpolator(seconds);
    const vector = (at: number): Vector3 => [value(3 * at), value(3 * at + 1), value(3 * at + 2)];
    return this.#bodies[source] < 0 ? deflected(vector(source), vector(this.sun)) : vector(source);
  }

  /** In ITRF metres from the centre of the Earth. */
  position(source: number, seconds: number): Vector3 {
    const [x0, y0, z] = this.intermediate(source, seconds);
    const { rotationAngle, poleX, poleY } = earthAttitude(this.table, seconds);
    const sin = Math.sin(rotationAngle);
    const cos = Math.cos(rotationAngle);
    const x = cos * x0 + sin * y0;
    const y = cos * y0 - sin * x0;
    return [x + poleX * z, y - poleY * z, z - poleX * x + poleY * y];
  }

  /** Apparent, in [0, 2π). */
  siderealTime(seconds: number, longitude: number): number {
    const origins = this.#interpolator(seconds)(this.#icrs.length);
    return wrapAngle(earthAttitude(this.table, seconds).rotationAngle - origins + longitude);
  }
}
