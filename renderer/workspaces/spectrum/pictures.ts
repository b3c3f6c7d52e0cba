import { significant } from '../../notation/numbers.ts';
import { automaticLimits, type Tile } from '../../plots/cells.ts';
import type { ColourScale } from '../../plots/frame.ts';
import type { Painter } from '../../plots/painter.ts';
import type { Range } from '../../plots/scales.ts';

export interface SpectrumChoice {
  path: string;
  window: number;
  polarization: number;
}

const SUPERSCRIPTS: Record<string, string> = { '-': '⁻', '1': '¹', '2': '²', '3': '³' };

/** From the file's `mK2 Mpc3 h-3`. */
export const typeset = (unit: string): string =>
  unit.replace(/[-123]/g, (character) => SUPERSCRIPTS[character]);

export const steps = (first: number, step: number, count: number): Float64Array =>
  Float64Array.from({ length: count }, (_, at) => first + step * at);

export const ends = (edges: Float64Array | undefined): Range =>
  edges ? [edges[0], edges[edges.length - 1]] : [0, 1];

/** Cross power can be negative, so its size is coloured. */
export function powerTile(xEdges: Float64Array, yEdges: Float64Array, power: Float32Array): Tile {
  const values = power.map(Math.abs);
  return { xEdges, yEdges, values, flags: new Uint8Array(values.length) };
}

export function powerColours(tile: Tile | undefined, unit: string): ColourScale {
  const [low, high] = tile ? automaticLimits(tile, true) : [1, 10];
  const range: Range = [Math.min(low, high / 1.05), high];
  return { label: '|P|', unit, range, log: true, map: 'viridis' };
}

/** In black and white, to show on any colour. */
export function drawHorizon(painter: Painter, line: ArrayLike<number>): void {
  painter.path(line, { stroke: '#000', width: 1.4, opacity: 0.7 });
  painter.path(line, { stroke: '#fff', width: 1.4, dash: [5, 5] });
}

export const formatPower = (power: number, unit: string): string =>
  Number.isFinite(power) ? `${significant(power)} ${unit}` : 'no data';
