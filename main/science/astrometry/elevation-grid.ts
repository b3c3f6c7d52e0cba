import { DEGREE, SECONDS_PER_DAY } from '../constants.ts';
import { norm, scale, subtract, turnAboutPole, type Vector3 } from '../numerics/vectors.ts';
import type { SkyPlace } from './bodies.ts';
import type { EarthOrientationTable } from './earth-orientation.ts';
import { earthAttitude, Ephemeris } from './ephemeris.ts';
import { angleBetween, directionFrom, elevationOf, type Station } from './station.ts';

/** Unix seconds. */
export interface TimeGrid {
  start: number;
  step: number;
  count: number;
}

/** Above this sine, an arcsine magnifies small errors. */
const NEAR_ZENITH = 0.9999;
/** Within this angle, the bending of starlight changes too quickly for a straight line. */
const NEAR_SUN = 4 * DEGREE;

/** Abramowitz and Stegun 4.4.46, good to 0.005″ and several times quicker than `Math.asin`. */
function arcsine(sine: number): number {
  const x = Math.abs(sine);
  const tail = 0.030891881 + x * (-0.0170881256 + x * (0.0066700901 - x * 0.0012624911));
  const series =
    1.570796305 + x * (-0.2145988016 + x * (0.0889789874 + x * (-0.0501743046 + x * tail)));
  const angle = Math.PI / 2 - Math.sqrt(1 - x) * series;
  return sine < 0 ? -angle : angle;
}

/** The station's east and up in the intermediate system, as [time][6]. */
function turningAxes(
  { axes }: Station,
  grid: TimeGrid,
  table: EarthOrientationTable,
): Float64Array {
  const turned = new Float64Array(6 * grid.count);
  for (let time = 0; time < grid.count; time++) {
    const { rotationAngle, poleX, poleY } = earthAttitude(table, grid.start + time * grid.step);
    for (let axis = 0; axis < 2; axis++) {
      const [x, y, z] = axes[2 * axis];
      const tilted: Vector3 = [x - poleX * z, y + poleY * z, z + poleX * x - poleY * y];
      const vector = turnAboutPole(tilted, rotationAngle);
      for (let part = 0; part < 3; part++) turned[6 * time + 3 * axis + part] = vector[part];
    }
  }
  return turned;
}

/** Some consecutive times, over which a star moves evenly. */
interface Leg {
  first: number;
  end: number;
  /** A unit vector at the first time, and its change at each step. */
  direction: Vector3;
  change: Vector3;
}

/** Fills a leg of a row, and lists the times that need the full sum instead. */
function fillLeg(
  row: Float64Array,
  leg: Leg,
  axes: Float64Array,
  speed: number,
  unfinished: number[],
): void {
  const { first, end, direction, change } = leg;
  let x = direction[0];
  let y = direction[1];
  let z = direction[2];
  for (let time = first, at = 6 * first; time < end; time++, at += 6) {
    const east = x * axes[at] + y * axes[at + 1] + z * axes[at + 2];
    const up = x * axes[at + 3] + y * axes[at + 4] + z * axes[at + 5];
    const sine = up * (1 - speed * east);
    row[time] = arcsine(sine);
    if (Math.abs(sine) > NEAR_ZENITH) unfinished.push(time);
    x += change[0];
    y += change[1];
    z += change[2];
  }
}

/** Geometric elevations on an even grid of times, as [source][time]. */
export function elevationGrid(
  places: SkyPlace[],
  station: Station,
  grid: TimeGrid,
  table: EarthOrientationTable,
): Float64Array[] {
  const { start, step, count } = grid;
  const hasMoon = places.some((place) => 'body' in place && place.body === 'moon');
  const ephemeris = new Ephemeris(places, table, SECONDS_PER_DAY / (hasMoon ? 4 : 1));
  const axes = turningAxes(station, grid, table);
  const legLength = Math.max(1, Math.floor(SECONDS_PER_DAY / step));
  const unitAt = (source: number, time: number): Vector3 => {
    const position = ephemeris.intermediate(source, start + time * step);
    return scale(position, 1 / norm(position));
  };
  const suns = Array.from({ length: Math.ceil(count / legLength) }, (_, leg) =>
    unitAt(ephemeris.sun, leg * legLength),
  );
  return places.map((place, source) => {
    const row = new Float64Array(count);
    const unfinished: number[] = [];
    let next = unitAt(source, 0);
    suns.forEach((sun, leg) => {
      const [first, direction] = [leg * legLength, next];
      const end = Math.min(count, first + legLength);
      next = unitAt(source, end);
      if ('body' in place || angleBetween(direction, sun) < NEAR_SUN) {
        for (let time = first; time < end; time++) unfinished.push(time);
        return;
      }
      const change = scale(subtract(next, direction), 1 / (end - first));
      fillLeg(row, { first, end, direction, change }, axes, station.speed, unfinished);
    });
    for (const time of unfinished) {
      row[time] = elevationOf(
        directionFrom(station, ephemeris.position(source, start + time * step)),
      );
    }
    return row;
  });
}
