import { SECONDS_PER_DAY } from '../constants.ts';
import { turnAboutPole, type Vector3 } from '../numerics/vectors.ts';
import type { SkyPlace } from './bodies.ts';
import type { EarthOrientationTable } from './earth-orientation.ts';
import { earthAttitude, Ephemeris } from './ephemeris.ts';
import { directionFrom, elevationOf, type Station } from './station.ts';

/** Unix seconds. */
export interface TimeGrid {
  start: number;
  step: number;
  count: number;
}

/** Above this sine, an arcsine loses a milliarcsecond. */
const NEAR_ZENITH = 0.9999;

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

/** A star moves in a straight line between nodes, and has no parallax. */
function fillStar(
  row: Float64Array,
  ephemeris: Ephemeris,
  source: number,
  { start, step, count }: TimeGrid,
  axes: Float64Array,
  speed: number,
): void {
  const { spacing } = ephemeris;
  for (let time = 0; time < count;) {
    const index = Math.floor((start + time * step) / spacing);
    const end = Math.min(count, Math.ceil(((index + 1) * spacing - start) / step));
    const [from, to] = [index, index + 1].map((node) => ephemeris.node(node).subarray(3 * source));
    const unit = 1 / Math.hypot(from[0], from[1], from[2]);
    const [x0, y0, z0] = [unit * from[0], unit * from[1], unit * from[2]];
    const [dx, dy, dz] = [unit * to[0] - x0, unit * to[1] - y0, unit * to[2] - z0];
    const [first, pace] = [start / spacing - index, step / spacing];
    do {
      const along = first + time * pace;
      const x = x0 + along * dx;
      const y = y0 + along * dy;
      const z = z0 + along * dz;
      const at = 6 * time;
      const east = x * axes[at] + y * axes[at + 1] + z * axes[at + 2];
      const up = x * axes[at + 3] + y * axes[at + 4] + z * axes[at + 5];
      const sine = up * (1 - speed * east);
      row[time] = Math.abs(sine) < NEAR_ZENITH ? Math.asin(sine) : NaN;
    } while (++time < end);
  }
}

/** Geometric elevations on an even grid of times, as [source][time]. */
export function elevationGrid(
  places: SkyPlace[],
  station: Station,
  grid: TimeGrid,
  table: EarthOrientationTable,
): Float64Array[] {
  const spacing =
    SECONDS_PER_DAY / (places.some((at) => 'body' in at && at.body === 'moon') ? 4 : 1);
  const ephemeris = new Ephemeris(places, table, spacing);
  const axes = turningAxes(station, grid, table);
  return places.map((place, source) => {
    const row = new Float64Array(grid.count);
    if ('body' in place) row.fill(NaN);
    else fillStar(row, ephemeris, source, grid, axes, station.speed);
    for (let time = 0; time < grid.count; time++) {
      if (!Number.isNaN(row[time])) continue;
      const position = ephemeris.position(source, grid.start + time * grid.step);
      row[time] = elevationOf(directionFrom(station, position));
    }
    return row;
  });
}
