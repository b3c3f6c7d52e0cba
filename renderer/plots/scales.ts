export type Range = [low: number, high: number];

export interface Box {
  left: number;
  top: number;
  width: number;
  height: number;
}

export interface Tick {
  value: number;
  label: string;
}

export interface Axis {
  label: string;
  unit?: string;
  /** The size of `unit` in the data's own units: 1e6 shows hertz as MHz. */
  unitSize?: number;
  /** What is shown before any zoom. */
  range: Range;
  /** Values increase leftwards or downwards. */
  reversed?: boolean;
  log?: boolean;
  ticks?: (range: Range, count: number) => Tick[];
  /** The room for an upright axis whose labels are long, in pixels. */
  margin?: number;
  /** Places values unevenly, such as to close the gaps between nights. */
  warp?: Warp;
}

/** An increasing function, and its inverse. */
export interface Warp {
  toPlace: (value: number) => number;
  toValue: (place: number) => number;
}

const EVEN: Warp = { toPlace: (value) => value, toValue: (place) => place };
const LOGARITHMIC: Warp = { toPlace: Math.log10, toValue: (place) => 10 ** place };

const warpOf = ({ log, warp }: Pick<Axis, 'log' | 'warp'>): Warp =>
  warp ?? (log ? LOGARITHMIC : EVEN);

/** The part of the data in view. An absent axis is shown whole. */
export interface Zoom {
  x?: Range;
  y?: Range;
}

export interface Scale {
  range: Range;
  toPixel(value: number): number;
  toValue(pixel: number): number;
}

export interface Scales {
  x: Scale;
  y: Scale;
  box: Box;
}

/** Puts the range's low end at pixel `from` and its high end at `to`. */
export function scaleOf(
  range: Range,
  from: number,
  to: number,
  spacing: Pick<Axis, 'log' | 'warp'> | boolean = false,
): Scale {
  const { toPlace, toValue } = warpOf(typeof spacing === 'boolean' ? { log: spacing } : spacing);
  const [low, high] = range.map(toPlace);
  const slope = (to - from) / (high - low);
  return {
    range,
    toPixel: (value) => from + slope * (toPlace(value) - low),
    toValue: (pixel) => toValue(low + (pixel - from) / slope),
  };
}

function widened([low, high]: Range, span: number): Range {
  return [(low + high - span) / 2, (low + high + span) / 2];
}

export function scalesOf(x: Axis, y: Axis, zoom: Zoom, box: Box, equalAspect: boolean): Scales {
  let across = zoom.x ?? x.range;
  let up = zoom.y ?? y.range;
  if (equalAspect) {
    const perPixel = Math.max((across[1] - across[0]) / box.width, (up[1] - up[0]) / box.height);
    across = widened(across, perPixel * box.width);
    up = widened(up, perPixel * box.height);
  }
  const [left, right] = [box.left, box.left + box.width];
  const [top, bottom] = [box.top, box.top + box.height];
  return {
    box,
    x: x.reversed ? scaleOf(across, right, left, x) : scaleOf(across, left, right, x),
    y: y.reversed ? scaleOf(up, top, bottom, y) : scaleOf(up, bottom, top, y),
  };
}

/** The range after stretching it by `factor` about a pixel, then dragging it by `shift` pixels. */
export function moved(scale: Scale, factor: number, about: number, shift = 0): Range {
  const [low, high] = scale.range.map((value) =>
    scale.toValue(about + (scale.toPixel(value) - about) * factor - shift),
  );
  const isResolved = high - low > 1e-13 * Math.max(Math.abs(low), Math.abs(high));
  return isResolved && Number.isFinite(high - low) ? [low, high] : scale.range;
}

/** Slides a range back inside its bounds. Undefined once it covers them. */
export function confined(
  range: Range,
  bounds: Range,
  { toPlace, toValue } = EVEN,
): Range | undefined {
  const [low, high, least, greatest] = [...range, ...bounds].map(toPlace);
  if (high - low >= (greatest - least) * (1 - 1e-9)) return undefined;
  const shift = Math.max(0, least - low) - Math.max(0, high - greatest);
  return [toValue(low + shift), toValue(high + shift)];
}

/** A range with a margin around the finite values, which is never empty. */
export function rangeAround(columns: ArrayLike<number>[], log = false, margin = 0.06): Range {
  let [low, high] = [Infinity, -Infinity];
  for (const column of columns) {
    for (let index = 0; index < column.length; index++) {
      const place = log ? Math.log10(column[index]) : column[index];
      if (Number.isFinite(place)) [low, high] = [Math.min(low, place), Math.max(high, place)];
    }
  }
  if (low > high) [low, high] = [0, 1];
  const padding = (high - low) * margin || (log ? 0.5 : Math.abs(low) * 0.05 || 1);
  return log ? [10 ** (low - padding), 10 ** (high + padding)] : [low - padding, high + padding];
}

/** The index of the value closest to `target`, or −1 if there is none. */
export function nearestIndex(values: ArrayLike<number>, target: number): number {
  let [nearest, least] = [-1, Infinity];
  for (let index = 0; index < values.length; index++) {
    const distance = Math.abs(values[index] - target);
    if (distance < least) [nearest, least] = [index, distance];
  }
  return nearest;
}

/** The index of the point closest to a place on the screen, or −1 if none is within reach. */
export function nearestPoint(pixels: ArrayLike<number>, [x, y]: number[], reach = 10): number {
  let [nearest, least] = [-1, reach ** 2];
  for (let index = 0; 2 * index < pixels.length; index++) {
    const distance = (pixels[2 * index] - x) ** 2 + (pixels[2 * index + 1] - y) ** 2;
    if (distance < least) [nearest, least] = [index, distance];
  }
  return nearest;
}

/** Points of the data as [point][x, y] on the screen. */
export function toPixels(
  { x, y }: Scales,
  xs: ArrayLike<number>,
  ys: ArrayLike<number>,
): Float64Array {
  const pixels = new Float64Array(2 * xs.length);
  for (let index = 0; index < xs.length; index++) {
    pixels[2 * index] = x.toPixel(xs[index]);
    pixels[2 * index + 1] = y.toPixel(ys[index]);
  }
  return pixels;
}
