import { corners, type Painter } from '../../../plots/painter.ts';
import {
  type Axis,
  type Box,
  type Range,
  scaleOf,
  type Scales,
  toPixels,
} from '../../../plots/scales.ts';
import { ticksOf } from '../../../plots/ticks.ts';
import type { AutoSpectrum } from './spectra.ts';

/** Small plots that share their axes. In the grid's own units each is one across and one down. */
export interface Grid {
  columns: number;
  rows: number;
  x: Axis;
  y: Axis;
}

/** The share of a cell that is left clear on each side. */
export const MARGIN = 0.035;

/** An axis of the whole grid, which repeats the ticks of a small plot's. */
export function repeated(axis: Axis, count: number, isUpright: boolean): Axis {
  const ends: Range = isUpright ? [1 - MARGIN, MARGIN] : [MARGIN, 1 - MARGIN];
  const { toPixel } = scaleOf(axis.range, ...ends, axis);
  return {
    label: axis.label,
    unit: axis.unit,
    range: [0, count],
    reversed: isUpright,
    ticks([low, high], wanted) {
      const own = ticksOf(
        axis,
        axis.range,
        Math.max(2, ((isUpright ? 1.5 : 1) * wanted) / (high - low)),
      );
      const inner = own.map(({ value, label }) => ({ value: toPixel(value), label }));
      // Crowded cells get one tick each, and the same one.
      const kept = wanted / (high - low) < 1.1 ? inner.slice(inner.length >> 1).slice(0, 1) : inner;
      return Array.from({ length: count }, (_, cell) =>
        kept.map(({ value, label }) => ({ value: cell + value, label })),
      )
        .flat()
        .filter(({ value }) => value >= low && value <= high)
        .sort((a, b) => a.value - b.value);
    },
  };
}

/** The scales of one small plot. */
export function cellScales(grid: Grid, { x, y }: Scales, place: number): Scales {
  const [row, column] = [Math.floor(place / grid.columns), place % grid.columns];
  const [left, right] = [x.toPixel(column + MARGIN), x.toPixel(column + 1 - MARGIN)];
  const [top, bottom] = [y.toPixel(row + MARGIN), y.toPixel(row + 1 - MARGIN)];
  return {
    box: { left, top, width: right - left, height: bottom - top },
    x: scaleOf(grid.x.range, left, right),
    y: scaleOf(grid.y.range, bottom, top, grid.y),
  };
}

/** Keeps the highest and lowest point in each pixel, and every break. What is too low rests on the floor. */
function thinned(points: Float64Array, floor: number): number[] {
  const kept: number[] = [];
  for (let at = 0; at < points.length;) {
    const [x, pixel] = [points[at], Math.floor(points[at])];
    let [top, bottom] = [points[at + 1], points[at + 1]];
    for (
      at += 2;
      !Number.isNaN(top) && Math.floor(points[at]) === pixel && !Number.isNaN(points[at + 1]);
      at += 2
    ) {
      top = Math.min(top, points[at + 1]);
      bottom = Math.max(bottom, points[at + 1]);
    }
    kept.push(x, Math.min(floor, top));
    if (bottom > top) kept.push(x, Math.min(floor, bottom));
  }
  return kept;
}

const overlaps = (one: Box, other: Box): boolean =>
  one.left < other.left + other.width &&
  other.left < one.left + one.width &&
  one.top < other.top + other.height &&
  other.top < one.top + one.height;

export interface Contents {
  frequencies: Float64Array;
  spectra: AutoSpectrum[];
  median: Float64Array;
  selected: number[];
}

export function drawGrid(
  painter: Painter,
  scales: Scales,
  grid: Grid,
  { frequencies, spectra, median, selected }: Contents,
): void {
  const { palette } = painter;
  spectra.forEach(({ antenna, good, flagged, remark }, place) => {
    const cell = cellScales(grid, scales, place);
    const { box } = cell;
    if (!overlaps(box, scales.box)) return;
    const isSelected = selected.includes(antenna) && !painter.isForPrint;
    const line = (values: Float64Array): number[] =>
      thinned(toPixels(cell, frequencies, values), box.top + box.height - 1);
    const isAlone = (_: number, at: number): boolean =>
      !(good[at - 1] >= 0) && !(good[at + 1] >= 0);
    painter.clipped(box, () => {
      painter.path(line(median), { stroke: palette.muted, opacity: 0.55 });
      painter.dots(line(flagged), 1.7, { fill: palette.flagged });
      painter.path(line(good), { stroke: palette['series-1'], width: 1.3 });
      painter.dots(line(good.map((value, at) => (isAlone(value, at) ? value : NaN))), 1.6, {
        fill: palette['series-1'],
      });
    });
    painter.path(
      corners(box),
      isSelected ? { stroke: palette.selected, width: 2 } : { stroke: palette.outline },
    );
    const label = remark && box.width > 70 ? `${antenna}, ${remark}` : String(antenna);
    const colour = isSelected ? palette.selected : palette.text;
    painter.text(label, box.left + 3, box.top + 8, {
      align: 'start',
      size: box.width > 45 ? 10.5 : 8.5,
      weight: 600,
      halo: true,
      colour,
    });
  });
}
