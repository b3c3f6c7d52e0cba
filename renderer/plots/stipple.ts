import { blankCanvas } from './canvas.ts';
import { eachPoint, type Ink } from './painter.ts';

/**
 * Draws a crowd of tiny dots by counting them in each device pixel, since a canvas takes far longer
 * over as many shapes. Where dots overlap they darken, as ink does.
 */
export function stipple(
  context: CanvasRenderingContext2D,
  ratio: number,
  points: ArrayLike<number>,
  radius: number,
  { fill = 'black', opacity = 1 }: Ink,
): void {
  const { width, height } = context.canvas;
  const layer = blankCanvas(width, height);
  const image = layer.createImageData(width, height);
  const side = Math.max(1, Math.round(2 * radius * ratio));
  eachPoint(points, (x, y) => {
    const left = Math.round(x * ratio - side / 2);
    const top = Math.round(y * ratio - side / 2);
    for (let row = Math.max(0, top); row < Math.min(height, top + side); row++) {
      for (let column = Math.max(0, left); column < Math.min(width, left + side); column++) {
        const alpha = 4 * (row * width + column) + 3;
        image.data[alpha] += opacity * (255 - image.data[alpha]);
      }
    }
  });
  layer.putImageData(image, 0, 0);
  layer.globalCompositeOperation = 'source-in';
  layer.fillStyle = fill;
  layer.fillRect(0, 0, width, height);
  context.drawImage(layer.canvas, 0, 0, width / ratio, height / ratio);
}
