import { blankCanvas } from './canvas.ts';
import type { Mask } from './cells.ts';
import type { Painter } from './painter.ts';
import type { Scale, Scales } from './scales.ts';

/** A magenta that none of the colour maps holds, as one pixel of `ImageData`. */
const TINT = new Uint32Array(Uint8Array.of(255, 40, 160, 200).buffer)[0];

/** The device pixels that each cell covers, as [cell][first, end]. None in view covers less than one. */
function pixelsOf(
  edges: Float64Array,
  scale: Scale,
  start: number,
  ratio: number,
  count: number,
): Int32Array {
  const places = edges.map((edge) => (scale.toPixel(edge) - start) * ratio);
  const pixels = new Int32Array(2 * edges.length);
  for (let cell = 0; cell + 1 < edges.length; cell++) {
    const first = Math.round(Math.min(places[cell], places[cell + 1]));
    const end = Math.max(first + 1, Math.round(Math.max(places[cell], places[cell + 1])));
    pixels.set(
      [first, end].map((pixel) => Math.min(count, Math.max(0, pixel))),
      2 * cell,
    );
  }
  return pixels;
}

export function drawMask(painter: Painter, { x, y, box }: Scales, mask: Mask): void {
  const context = blankCanvas(box.width * painter.ratio, box.height * painter.ratio);
  const { width, height } = context.canvas;
  const image = context.createImageData(width, height);
  const pixels = new Uint32Array(image.data.buffer);
  const across = pixelsOf(mask.xEdges, x, box.left, painter.ratio, width);
  const down = pixelsOf(mask.yEdges, y, box.top, painter.ratio, height);
  const columns = mask.xEdges.length - 1;
  for (let cell = 0; cell < mask.flags.length; cell++) {
    if (!mask.flags[cell]) continue;
    const row = Math.floor(cell / columns);
    const column = cell % columns;
    for (let line = down[2 * row]; line < down[2 * row + 1]; line++) {
      pixels.fill(TINT, line * width + across[2 * column], line * width + across[2 * column + 1]);
    }
  }
  context.putImageData(image, 0, 0);
  painter.image(context.canvas, box);
}
