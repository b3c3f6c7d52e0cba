import { eachPoint, FONT_FAMILY, FONT_SIZE, type Ink, type Painter } from './painter.ts';
import type { Palette } from './palette.ts';
import { stipple } from './stipple.ts';

/** In a crowd of dots, a small square looks the same as a disc and is far quicker. */
const CROWD = 2000;
const SMALLEST_DISC = 1.25;

export function canvasPainter(
  context: CanvasRenderingContext2D,
  palette: Palette,
  ratio: number,
): Painter {
  context.scale(ratio, ratio);
  context.lineJoin = 'round';
  context.textBaseline = 'middle';

  function inked(ink: Ink, draw: (finish: () => void) => void): void {
    context.save();
    context.globalAlpha = ink.opacity ?? 1;
    context.lineWidth = ink.width ?? 1;
    context.setLineDash(ink.dash ?? []);
    if (ink.fill) context.fillStyle = ink.fill;
    if (ink.stroke) context.strokeStyle = ink.stroke;
    context.beginPath();
    draw(() => {
      if (ink.fill) context.fill();
      if (ink.stroke) context.stroke();
      context.beginPath();
    });
    context.restore();
  }

  return {
    palette,
    ratio,
    path(points, ink) {
      inked(ink, (finish) => {
        eachPoint(points, (x, y, continues) => context[continues ? 'lineTo' : 'moveTo'](x, y));
        finish();
      });
    },
    dots(points, radii, ink) {
      const isCrowd = points.length > 2 * CROWD;
      if (isCrowd && typeof radii === 'number' && radii < SMALLEST_DISC) {
        return stipple(context, ratio, points, radii, ink);
      }
      inked(ink, (finish) => {
        eachPoint(points, (x, y, _, index) => {
          const radius = typeof radii === 'number' ? radii : radii[index];
          if (isCrowd && radius < SMALLEST_DISC && ink.fill) {
            return context.fillRect(x - radius, y - radius, 2 * radius, 2 * radius);
          }
          context.arc(x, y, radius, 0, 2 * Math.PI);
          finish();
        });
      });
    },
    text(text, x, y, lettering = {}) {
      context.save();
      context.translate(x, y);
      if (lettering.upright) context.rotate(-Math.PI / 2);
      context.font = `${lettering.weight ?? 400} ${lettering.size ?? FONT_SIZE}px ${FONT_FAMILY}`;
      context.textAlign = lettering.align ?? 'center';
      context.strokeStyle = palette.surface;
      context.lineWidth = 3;
      if (lettering.halo) context.strokeText(text, 0, 0);
      context.fillStyle = lettering.colour ?? palette.text;
      context.fillText(text, 0, 0);
      context.restore();
    },
    image: (source, { left, top, width, height }) =>
      context.drawImage(source, left, top, width, height),
    clipped({ left, top, width, height }, draw) {
      context.save();
      context.beginPath();
      context.rect(left, top, width, height);
      context.clip();
      draw();
      context.restore();
    },
  };
}
