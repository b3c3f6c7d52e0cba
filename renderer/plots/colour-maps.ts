import {
  interpolateCividis,
  interpolateInferno,
  interpolateMagma,
  interpolateRdBu,
  interpolateViridis,
} from 'd3-scale-chromatic';
import { blankCanvas } from './canvas.ts';
import type { Palette } from './palette.ts';

/** A tilted circle in OKLab, so equal steps of phase look equal and the ends meet. */
function cyclic(fraction: number): string {
  const lightness = 0.63 - 0.25 * Math.cos(2 * Math.PI * fraction);
  return `oklch(${lightness} 0.1 ${320 - 360 * fraction})`;
}

/** From the background to the accent, to lie under other marks. */
function wash(fraction: number, { accent, surface }: Palette): string {
  return `color-mix(in oklab, ${accent} ${8 + 80 * fraction ** 1.6}%, ${surface})`;
}

const MAPS = {
  viridis: interpolateViridis,
  magma: interpolateMagma,
  inferno: interpolateInferno,
  cividis: interpolateCividis,
  diverging: (fraction: number): string => interpolateRdBu(1 - fraction),
  /** Without its darkest part, so that a lone point shows on either background. */
  density: (fraction: number): string => interpolateViridis(0.25 + 0.75 * fraction),
  cyclic,
  wash,
};

export type ColourMap = keyof typeof MAPS;

export const SEQUENTIAL_MAPS: ColourMap[] = ['viridis', 'magma', 'inferno', 'cividis'];

const LEVELS = 256;
const strips = new Map<string, HTMLCanvasElement>();

/** A canvas one pixel wide, with the highest value at the top. */
export function colourStrip(map: ColourMap, palette: Palette): HTMLCanvasElement {
  const key = map + palette.surface;
  const known = strips.get(key);
  if (known) return known;
  const context = blankCanvas(1, LEVELS);
  for (let level = 0; level < LEVELS; level++) {
    context.fillStyle = MAPS[map](1 - level / (LEVELS - 1), palette);
    context.fillRect(0, level, 1, 1);
  }
  strips.set(key, context.canvas);
  return context.canvas;
}

/** The map as 32-bit pixels of `ImageData`, lowest value first. */
export function colourPixels(map: ColourMap, palette: Palette): Uint32Array {
  const context = blankCanvas(1, LEVELS);
  context.drawImage(colourStrip(map, palette), 0, 0);
  return new Uint32Array(context.getImageData(0, 0, 1, LEVELS).data.buffer).reverse();
}

/** The channels, from 0 to 255, of a palette's `rgb(…)`. */
export function channelsOf(colour: string): number[] {
  return (colour.match(/[\d.]+/g) ?? []).slice(0, 3).map(Number);
}

/** @param fraction from 0 at the map's lowest value to 1 at its highest */
export const colourOnMap = (map: ColourMap, fraction: number, palette: Palette): string =>
  MAPS[map](fraction, palette);
