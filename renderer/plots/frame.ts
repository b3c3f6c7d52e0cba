import { type ColourMap, colourStrip } from './colour-maps.ts';
import { corners, type Painter } from './painter.ts';
import { type Axis, type Box, type Scale, scaleOf, type Scales, type Tick } from './scales.ts';
import { axisTitle, ticksOf } from './ticks.ts';

export interface ColourScale extends Axis {
  map: ColourMap;
}

export interface Frame {
  x: Axis;
  y: Axis;
  colour?: ColourScale;
  /** Adds the colour of flags under the colour bar. */
  hasFlags?: boolean;
  /** For a map that draws its own graticule. */
  bare?: boolean;
  grid?: boolean;
  /** Keeps the data as high as it is wide, in the middle of the figure. */
  isSquare?: boolean;
}

const TICK = 4;
const BAR_WIDTH = 11;

/** Where the data go in a figure of this size. */
export function dataBox({ bare, colour, y, isSquare }: Frame, width: number, height: number): Box {
  const [left, top, bottom] = bare ? [4, 8, 12] : [leftMargin(y), 8, 42];
  const right = colour ? 90 : bare ? 4 : 26;
  const [across, down] = [Math.max(1, width - left - right), Math.max(1, height - top - bottom)];
  if (!isSquare) return { left, top, width: across, height: down };
  const side = Math.min(across, down);
  return {
    left: left + ((across - side) >> 1),
    top: top + ((down - side) >> 1),
    width: side,
    height: side,
  };
}

const leftMargin = ({ margin, ticks }: Axis): number => margin ?? (ticks ? 76 : 64);

/** The middle of a pixel, where a hairline is sharp. */
const sharp = (pixel: number): number => Math.floor(pixel) + 0.5;

function outline(painter: Painter, { left, top, width, height }: Box): void {
  const around = { left: left - 0.5, top: top - 0.5, width: width + 1, height: height + 1 };
  painter.path(corners(around), { stroke: painter.palette.axis });
}

const tickCount = (pixels: number, spacing: number): number =>
  Math.max(2, Math.round(pixels / spacing));

/** Leaves out any tick whose label would run into the one before, as they can on a warped axis. */
function spacedTicks(
  axis: Axis,
  scale: Scale,
  count: number,
  room: (label: string) => number,
): Tick[] {
  const kept: Tick[] = [];
  for (const tick of ticksOf(axis, scale.range, count)) {
    const last = kept.at(-1);
    const distance = last
      ? Math.abs(scale.toPixel(tick.value) - scale.toPixel(last.value))
      : Infinity;
    if (distance >= (room(tick.label) + room(last?.label ?? '')) / 2) kept.push(tick);
  }
  return kept;
}

const labelWidth = (label: string): number => 6.2 * label.length + 6;
const labelHeight = (): number => 13;

function drawAxes(painter: Painter, frame: Frame, { x, y, box }: Scales): void {
  const { axis: stroke, grid, muted: colour } = painter.palette;
  const [right, bottom] = [box.left + box.width, box.top + box.height];
  for (const { value, label } of spacedTicks(frame.x, x, tickCount(box.width, 68), labelWidth)) {
    const at = sharp(x.toPixel(value));
    if (frame.grid) painter.path([at, box.top, at, bottom], { stroke: grid });
    painter.path([at, bottom, at, bottom + TICK + 1], { stroke });
    painter.text(label, at, bottom + 14, { colour });
  }
  for (const { value, label } of spacedTicks(frame.y, y, tickCount(box.height, 44), labelHeight)) {
    const at = sharp(y.toPixel(value));
    if (frame.grid) painter.path([box.left, at, right, at], { stroke: grid });
    painter.path([box.left - TICK - 1, at, box.left, at], { stroke });
    painter.text(label, box.left - TICK - 4, at, { colour, align: 'end' });
  }
  painter.text(axisTitle(frame.x), box.left + box.width / 2, bottom + 31, { size: 11.5 });
  painter.text(axisTitle(frame.y), box.left - leftMargin(frame.y) + 11, box.top + box.height / 2, {
    size: 11.5,
    upright: true,
  });
  outline(painter, box);
}

function drawColourBar(painter: Painter, colour: ColourScale, box: Box): void {
  const { axis: stroke, muted } = painter.palette;
  const bar = { ...box, left: box.left + box.width + 10, width: BAR_WIDTH };
  const right = bar.left + BAR_WIDTH;
  const scale = scaleOf(colour.range, bar.top + bar.height, bar.top, colour.log);
  painter.image(colourStrip(colour.map, painter.palette), bar);
  outline(painter, bar);
  for (const { value, label } of ticksOf(colour, colour.range, tickCount(bar.height, 48))) {
    const at = sharp(scale.toPixel(value));
    painter.path([right, at, right + TICK, at], { stroke });
    painter.text(label, right + TICK + 2, at, { colour: muted, align: 'start' });
  }
  const middle = bar.top + bar.height / 2;
  painter.text(axisTitle(colour), right + 58, middle, { size: 11.5, upright: true });
}

function drawFlagKey(painter: Painter, box: Box): void {
  const { flagged: fill, muted: colour } = painter.palette;
  const [left, top] = [box.left + box.width + 10, box.top + box.height + 25];
  painter.path(corners({ left, top, width: BAR_WIDTH, height: BAR_WIDTH }), { fill });
  painter.text('flagged', left + BAR_WIDTH + 6, top + 6, { colour, align: 'start' });
}

export function drawFrame(painter: Painter, frame: Frame, scales: Scales): void {
  if (!frame.bare) drawAxes(painter, frame, scales);
  if (frame.colour) drawColourBar(painter, frame.colour, scales.box);
  if (frame.hasFlags) drawFlagKey(painter, scales.box);
}

/** A dashed line through the data at a value of either axis. It shows on any colour. */
export function drawCursor(
  painter: Painter,
  { x, y, box }: Scales,
  at: { x?: number; y?: number },
): void {
  if (painter.isForPrint) return;
  const across = sharp(x.toPixel(at.x ?? NaN));
  const down = sharp(y.toPixel(at.y ?? NaN));
  const vertical = [across, box.top, across, box.top + box.height];
  const horizontal = [box.left, down, box.left + box.width, down];
  for (const line of [vertical, horizontal]) {
    painter.path(line, { stroke: painter.palette.surface, opacity: 0.7 });
    painter.path(line, { stroke: painter.palette.selected, dash: [4, 4] });
  }
}
