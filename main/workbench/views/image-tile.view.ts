import { z } from 'zod';
import { graticuleOf } from './images/graticule.ts';
import { boxSchema, cachedImage, eachRow, pixelsWithin, planeSchema } from './images/planes.ts';
import { defineView } from './view.ts';

const side = z.int().min(1).max(16_384);

/** Cells start on multiples of their size, so that they hold still in a pan. */
function cellsOf(
  range: [number, number],
  length: number,
  most: number,
): { start: number; end: number; step: number; edges: Float64Array } {
  const step = Math.max(1, Math.min(length, Math.ceil((range[1] - range[0]) / most)));
  const [first, last] = pixelsWithin(range, length);
  const [start, end] = [first - (first % step), Math.min(length, step * Math.ceil(last / step))];
  const edges = new Float64Array(Math.ceil((end - start) / step) + 1);
  return { start, end, step, edges: edges.map((_, at) => Math.min(end, start + at * step) - 0.5) };
}

/** A cell shows its greatest pixel, or its least where that is over twice as far from zero. */
export default defineView({
  parameters: z.object({
    plane: planeSchema,
    viewport: boxSchema.extend({ width: side, height: side }),
    corner: z.tuple([z.number(), z.number()]),
    lineCounts: z.tuple([z.number().min(1).max(100), z.number().min(1).max(100)]),
  }),
  compute({ plane, viewport, corner, lineCounts }, request) {
    const { width, height, wcs } = cachedImage(plane.path).header;
    const across = cellsOf(viewport.x, width, viewport.width);
    const up = cellsOf(viewport.y, height, viewport.height);
    const columns = across.edges.length - 1;
    const greatest = new Float32Array(columns * (up.edges.length - 1)).fill(-Infinity);
    const least = greatest.map(() => Infinity);
    eachRow(plane, [up.start, up.end], request, (pixels, row) => {
      let cell = columns * Math.floor((row - up.start) / up.step);
      for (let first = across.start; first < across.end; first += across.step, cell++) {
        const end = Math.min(across.end, first + across.step);
        for (let at = first; at < end; at++) {
          if (pixels[at] > greatest[cell]) greatest[cell] = pixels[at];
          if (pixels[at] < least[cell]) least[cell] = pixels[at];
        }
      }
    });
    const values = greatest.map((most, cell) =>
      most < least[cell] ? NaN : -least[cell] > 2 * most ? least[cell] : most,
    );
    const grid = graticuleOf(wcs, viewport, corner, lineCounts);
    return { path: plane.path, xEdges: across.edges, yEdges: up.edges, values, grid };
  },
});
