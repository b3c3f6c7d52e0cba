import { corners, type Painter } from '../../../plots/painter.ts';
import { type Box, type Range, type Scale, scaleOf } from '../../../plots/scales.ts';
import { ticksOf } from '../../../plots/ticks.ts';

export interface Column {
  name: string;
  draws: number[];
  range: Range;
  /** The median and the ends of the 68 % interval. */
  marks: number[];
}

export interface Cell {
  box: Box;
  across: Column;
  up: Column;
  x: Scale;
  y: Scale;
}

const BINS = 24;
const MARGIN = { left: 66, bottom: 36, gap: 5 };
/** The shares of the draws that each shade holds, from the densest outwards. */
const SHADES = [
  { from: 0.95, to: 1, opacity: 0.2 },
  { from: 0.68, to: 0.95, opacity: 0.4 },
  { from: 0, to: 0.68, opacity: 0.95 },
];

/** The lower triangle, row by row. */
export function cellsOf(columns: Column[], whole: Box): Cell[] {
  const [width, height] = [whole.width - MARGIN.left - 12, whole.height - MARGIN.bottom].map(
    (room) => room / columns.length,
  );
  return columns.flatMap((up, row) =>
    columns.slice(0, row + 1).map((across, column) => {
      const [left, top] = [whole.left + MARGIN.left + column * width, whole.top + 1 + row * height];
      const box = { left, top, width: width - MARGIN.gap, height: height - MARGIN.gap };
      const x = scaleOf(across.range, left, left + box.width);
      return { box, across, up, x, y: scaleOf(up.range, top + box.height, top) };
    }),
  );
}

const binsOf = ({ draws, range: [low, high] }: Column): number[] =>
  draws.map((value) => Math.floor((BINS * (value - low)) / (high - low)));

function drawHistogram(painter: Painter, { box, across, x }: Cell): void {
  const counts = new Array<number>(BINS).fill(0);
  for (const bin of binsOf(across)) counts[bin]++;
  const [bottom, scale] = [box.top + box.height, (0.9 * box.height) / Math.max(...counts)];
  const steps = counts.flatMap((count, bin) =>
    [bin, bin + 1].flatMap((edge) => [
      box.left + (edge * box.width) / BINS,
      bottom - scale * count,
    ]),
  );
  const outline = [box.left, bottom, ...steps, box.left + box.width, bottom];
  painter.path(outline, { fill: painter.palette['series-1'], opacity: 0.25 });
  painter.path(outline, { stroke: painter.palette['series-1'], width: 1.3 });
  for (const at of across.marks.map((mark) => x.toPixel(mark))) {
    painter.path([at, box.top, at, bottom], { stroke: painter.palette.muted, dash: [3, 3] });
  }
}

/** The draws in falling order of density, which is a histogram smoothed over neighbouring bins. */
function densestFirst({ across, up }: Cell): number[] {
  const side = BINS + 4;
  const rows = binsOf(up);
  const places = binsOf(across).map((column, draw) => (rows[draw] + 2) * side + column + 2);
  const density = new Float64Array(side * side);
  const weights = [1, 4, 6, 4, 1];
  for (const place of places) {
    for (let row = 0; row < 5; row++) {
      for (let column = 0; column < 5; column++) {
        density[place + (row - 2) * side + column - 2] += weights[row] * weights[column];
      }
    }
  }
  return [...places.keys()].sort((a, b) => density[places[b]] - density[places[a]]);
}

function drawCloud(painter: Painter, cell: Cell): void {
  const order = densestFirst(cell);
  for (const { from, to, opacity } of SHADES) {
    const points = order
      .slice(from * order.length, to * order.length)
      .flatMap((draw) => [
        cell.x.toPixel(cell.across.draws[draw]),
        cell.y.toPixel(cell.up.draws[draw]),
      ]);
    painter.dots(points, order.length > 1000 ? 1 : 1.6, {
      fill: painter.palette['series-1'],
      opacity,
    });
  }
}

function drawScales(painter: Painter, { box, across, up, x, y }: Cell, columns: Column[]): void {
  const { axis: stroke, muted: colour } = painter.palette;
  const bottom = box.top + box.height;
  const ticks = ({ name, range }: Column, count: number): ReturnType<typeof ticksOf> =>
    ticksOf({ label: name, range }, range, Math.max(2, Math.round(count)));
  const nameSize = (name: string, room: number): number =>
    Math.min(11.5, (1.8 * room) / name.length);
  if (up === columns.at(-1)) {
    let taken = box.left - 2;
    for (const { value, label } of ticks(across, box.width / 55)) {
      const [at, half] = [x.toPixel(value), 2.9 * label.length];
      painter.path([at, bottom, at, bottom + 4], { stroke });
      if (at - half < taken || at + half > box.left + box.width + 2) continue;
      painter.text(label, at, bottom + 12, { colour, size: 10 });
      taken = at + half + 4;
    }
    painter.text(across.name, box.left + box.width / 2, bottom + 29, {
      size: nameSize(across.name, box.width),
    });
  }
  if (across !== columns[0] || up === across) return;
  for (const { value, label } of ticks(up, box.height / 45)) {
    const at = y.toPixel(value);
    painter.path([box.left - 4, at, box.left, at], { stroke });
    painter.text(label, box.left - 7, at, { colour, size: 10, align: 'end' });
  }
  painter.text(up.name, box.left - MARGIN.left + 8, box.top + box.height / 2, {
    size: nameSize(up.name, box.height),
    upright: true,
  });
}

export function drawCorner(painter: Painter, columns: Column[], whole: Box): void {
  for (const cell of cellsOf(columns, whole)) {
    if (cell.across === cell.up) drawHistogram(painter, cell);
    else drawCloud(painter, cell);
    painter.path(corners(cell.box), { stroke: painter.palette.axis });
    drawScales(painter, cell, columns);
  }
}
