import { extent } from '../../numerics/indices.ts';
import { blankPlane, eastOfColumn, type IntensityMap, northOfRow } from './map.ts';
import { mapFlux } from './measures.ts';

export interface Polarization {
  /** √(Q² + U²), in Jy. */
  linear: number;
  /** That over I. */
  fraction: number;
  /** V / I */
  circularFraction: number;
  /** ½ atan2(U, Q): from north through east, between −π/2 and π/2. */
  evpa: number;
  /** The polarization ellipse's minor axis over its major, with the sign of V. */
  axialRatio: number;
}

export function polarizationOf([i, q = 0, u = 0, v = 0]: readonly number[]): Polarization {
  const linear = Math.hypot(q, u);
  return {
    linear,
    fraction: linear && linear / i,
    circularFraction: v && v / i,
    evpa: Math.atan2(u, q) / 2,
    axialRatio: Math.tan(Math.atan2(v, linear) / 2),
  };
}

const atPixel = (map: IntensityMap, pixel: number): Polarization =>
  polarizationOf(map.stokes.map((plane) => plane[pixel]));

/** Of the whole map, as if it were unresolved. */
export const netPolarization = (map: IntensityMap): Polarization => polarizationOf(mapFlux(map));

/** One measure at each pixel, as [row][column]. */
export const polarizationPlane = (map: IntensityMap, measure: keyof Polarization): Float64Array =>
  blankPlane(map.grid).map((_, pixel) => atPixel(map, pixel)[measure]);

export interface TickOptions {
  /** The most ticks along the longer side. */
  across?: number;
  /** Ticks are left out below these fractions of the peak I and of the peak linear flux. */
  leastIntensity?: number;
  leastLinear?: number;
}

export type Tick = Polarization & { x: number; y: number };

/** Where to draw ticks or ellipses over a map. An unpolarized map has none. */
export function polarizationTicks(map: IntensityMap, options: TickOptions = {}): Tick[] {
  const { across = 30, leastIntensity = 0.1, leastLinear = 0.2 } = options;
  const { grid, stokes } = map;
  const linear = polarizationPlane(map, 'linear');
  const [faintest, weakest] = [
    leastIntensity * extent(stokes[0])[1],
    leastLinear * extent(linear)[1],
  ];
  const step = Math.max(Math.ceil(Math.max(grid.columns, grid.rows) / across), 1);
  const ticks: Tick[] = [];
  for (let row = step >> 1; row < grid.rows; row += step) {
    for (let column = step >> 1; column < grid.columns; column += step) {
      const pixel = row * grid.columns + column;
      if (stokes[0][pixel] < faintest || linear[pixel] < weakest || linear[pixel] === 0) continue;
      ticks.push({
        ...atPixel(map, pixel),
        x: eastOfColumn(grid, column),
        y: northOfRow(grid, row),
      });
    }
  }
  return ticks;
}
