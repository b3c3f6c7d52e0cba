import { indicesWhere } from '../numerics/indices.ts';
import type { RestoringBeam } from './image.ts';

// Images here are square, with north up and east to the left. A beam peaks at pixel size / 2.

/** The greatest size of any pixel. Blanks are passed over. */
export function peakOf(pixels: Float32Array): number {
  let peak = 0;
  for (let at = 0; at < pixels.length; at++)
    if (Math.abs(pixels[at]) > peak) peak = Math.abs(pixels[at]);
  return peak;
}

/** So many pixels give the noise to a few parts in a thousand. */
const NOISE_SAMPLES = 2 ** 16;
const SIGMA_PER_MEDIAN = 1.4826;

/** The standard deviation that the median size of the pixels implies, which sources hardly move. */
export function noiseOf(pixels: Float32Array): number {
  const stride = 2 * Math.floor(pixels.length / NOISE_SAMPLES / 2) + 1;
  const sizes = new Float32Array(Math.ceil(pixels.length / stride))
    .map((_, at) => Math.abs(pixels[at * stride]))
    .filter((size) => !Number.isNaN(size))
    .sort();
  return SIGMA_PER_MEDIAN * (sizes.at(sizes.length >> 1) ?? 0);
}

export interface MinorCycle {
  size: number;
  residual: Float32Array;
  beam: Float32Array;
  /** The share of the peak that a component takes. */
  gain: number;
  /** It stops at this peak, or after this many components. */
  floor: number;
  iterations: number;
}

/** Each iteration goes through every candidate. */
const MOST_CANDIDATES = 2 ** 16;

/** The pixels above the floor, which is raised if they are too many. */
function candidatesOf({ residual, floor: wanted }: MinorCycle): {
  pixels: Int32Array;
  floor: number;
} {
  const above = indicesWhere(residual.length, (pixel) => Math.abs(residual[pixel]) > wanted);
  if (above.length <= MOST_CANDIDATES) return { pixels: above, floor: wanted };
  const sizes = Float32Array.from(above, (pixel) => Math.abs(residual[pixel])).sort();
  const least = sizes[sizes.length - MOST_CANDIDATES];
  const floor = Math.min(least, 0.9 * sizes[sizes.length - 1]);
  return { pixels: above.filter((pixel) => Math.abs(residual[pixel]) >= least), floor };
}

/**
 * Högbom's CLEAN among the brightest pixels alone (Clark 1980). The residual is left as it is, for a
 * major cycle to renew.
 *
 * @param components [row][column], added to
 * @returns the iterations made
 */
export function minorCycle(
  cycle: MinorCycle,
  components: Float32Array,
  checkpoint: () => void,
): number {
  const { size, residual, beam, gain, iterations } = cycle;
  const { pixels, floor } = candidatesOf(cycle);
  const values = Float64Array.from(pixels, (pixel) => residual[pixel]);
  const columns = pixels.map((pixel) => pixel % size);
  const rows = pixels.map((pixel) => pixel / size);
  const start = peakOf(residual);
  let best = values.findIndex((value) => Math.abs(value) === start);
  let done = 0;
  for (; best >= 0 && done < iterations; done++) {
    const peak = Math.abs(values[best]);
    if (peak <= floor || peak > 1.1 * start) break;
    if (done % 256 === 0) checkpoint();
    const flux = gain * values[best];
    components[pixels[best]] += flux;
    const [left, bottom] = [columns[best] - (size >> 1), rows[best] - (size >> 1)];
    let most = -1;
    for (let at = 0; at < values.length; at++) {
      const column = columns[at] - left;
      const row = rows[at] - bottom;
      if (column >= 0 && column < size && row >= 0 && row < size)
        values[at] -= flux * beam[row * size + column];
      if (Math.abs(values[at]) > most) {
        most = Math.abs(values[at]);
        best = at;
      }
    }
  }
  return done;
}

/** In widths at half maximum: a Gaussian is below 1e-7 from here on. */
const RESTORING_REACH = 2.5;

/** The residual, plus a Gaussian as high as each component's flux. */
export function restore(
  { model, residual }: { model: Float32Array; residual: Float32Array },
  { size, cell }: { size: number; cell: number },
  { major, minor, positionAngle }: RestoringBeam,
  checkpoint: () => void,
): Float32Array {
  const reach = Math.min(size - 1, Math.ceil((RESTORING_REACH * major) / cell));
  const side = 2 * reach + 1;
  const [sin, cos] = [Math.sin(positionAngle), Math.cos(positionAngle)];
  const gaussian = new Float32Array(side * side).map((_, at) => {
    const [east, north] = [(reach - (at % side)) * cell, (Math.floor(at / side) - reach) * cell];
    const [along, across] = [
      (east * sin + north * cos) / major,
      (east * cos - north * sin) / minor,
    ];
    return Math.exp(-4 * Math.LN2 * (along * along + across * across));
  });
  const restored = residual.slice();
  for (const pixel of indicesWhere(model.length, (at) => model[at] !== 0)) {
    checkpoint();
    const [left, bottom] = [(pixel % size) - reach, Math.floor(pixel / size) - reach];
    for (let row = Math.max(0, bottom); row < Math.min(size, bottom + side); row++) {
      for (let column = Math.max(0, left); column < Math.min(size, left + side); column++)
        restored[row * size + column] +=
          model[pixel] * gaussian[(row - bottom) * side + column - left];
    }
  }
  return restored;
}
