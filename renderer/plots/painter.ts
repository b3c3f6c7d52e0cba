import type { Palette } from './palette.ts';
import type { Box } from './scales.ts';

export interface Ink {
  stroke?: string;
  fill?: string;
  width?: number;
  dash?: number[];
  opacity?: number;
}

export interface Lettering {
  colour?: string;
  size?: number;
  weight?: number;
  align?: 'start' | 'center' | 'end';
  /** Reads upwards. */
  upright?: boolean;
  /** Outlined in the background's colour, to read over data. */
  halo?: boolean;
}

export const FONT_FAMILY = '"Inter Variable", Inter, Helvetica, Arial, sans-serif';
export const FONT_SIZE = 11;

/** What a plot draws with, in CSS pixels. The same calls make the screen, a PNG and an SVG. */
export interface Painter {
  palette: Palette;
  /** Device pixels in a CSS pixel. */
  ratio: number;
  /** An export leaves out what only serves the pointer. */
  isForPrint?: boolean;
  /** Joins [point][x, y]. A point that is not finite breaks the line. */
  path(points: ArrayLike<number>, ink: Ink): void;
  dots(points: ArrayLike<number>, radius: number | ArrayLike<number>, ink: Ink): void;
  /** Centred vertically on `y`. */
  text(text: string, x: number, y: number, lettering?: Lettering): void;
  image(source: HTMLCanvasElement, box: Box): void;
  clipped(box: Box, draw: () => void): void;
}

export function corners({ left, top, width, height }: Box): number[] {
  const [right, bottom] = [left + width, top + height];
  return [left, top, right, top, right, bottom, left, bottom, left, top];
}

/** Visits the finite points, saying of each whether it continues a line. */
export function eachPoint(
  points: ArrayLike<number>,
  visit: (x: number, y: number, continues: boolean, index: number) => void,
): void {
  let continues = false;
  for (let index = 0; 2 * index < points.length; index++) {
    const x = points[2 * index];
    const y = points[2 * index + 1];
    const isFinite = Number.isFinite(x + y);
    if (isFinite) visit(x, y, continues, index);
    continues = isFinite;
  }
}
