import type { Plane } from '../../science/flagging/plane.ts';
import { type Markup, markup } from './markup.ts';
import { pngDataUrl } from './png.ts';

/** `from` is at the left or the bottom. */
export interface Axis {
  label: string;
  from: number;
  to: number;
  /** Without it, positions are printed as they are. */
  format?: (position: number) => string;
}

const [WIDTH, HEIGHT] = [520, 300];
export const AREA = { left: 58, top: 10, width: 450, height: 246 };

export const xOf = ({ from, to }: Axis, value: number): number =>
  AREA.left + (AREA.width * (value - from)) / (to - from);
export const yOf = ({ from, to }: Axis, value: number): number =>
  AREA.top + (AREA.height * (to - value)) / (to - from);

/** Wide enough to draw on even where there is one value or none. */
export function axisOver(label: string, [least, most]: [number, number], margin = 0): Axis {
  if (!(least <= most)) return { label, from: 0, to: 1 };
  const pad = least === most ? 0.5 : margin * (most - least);
  return { label, from: least - pad, to: most + pad };
}

function ticksOf({ from, to, format }: Axis): { position: number; text: string }[] {
  const [low, high] = [Math.min(from, to), Math.max(from, to)];
  const decade = 10 ** Math.floor(Math.log10((high - low) / 7));
  const step = decade * ([1, 2, 5].find((factor) => (high - low) / (decade * factor) <= 7) ?? 10);
  const first = Math.ceil(low / step);
  return Array.from({ length: Math.floor(high / step) - first + 1 }, (_, tick) => {
    const position = Number(((first + tick) * step).toPrecision(10));
    return { position, text: format?.(position) ?? String(position).replace('-', '−') };
  });
}

export function chart(x: Axis, y: Axis, body: Markup | Markup[]): Markup {
  const { left, top, width, height } = AREA;
  const across = ticksOf(x).map(
    ({ position, text }) =>
      markup`<path class="grid" d="M${xOf(x, position)} ${top}v${height + 4}"/><text x="${xOf(x, position)}" y="${top + height + 17}">${text}</text>`,
  );
  const down = ticksOf(y).map(
    ({ position, text }) =>
      markup`<path class="grid" d="M${left - 4} ${yOf(y, position)}h${width + 4}"/><text class="end" x="${left - 7}" y="${yOf(y, position) + 4}">${text}</text>`,
  );
  return markup`<svg viewBox="0 0 ${WIDTH} ${HEIGHT}" role="img" aria-label="${y.label} against ${x.label}">${across}${down}${body}
<rect class="frame" x="${left}" y="${top}" width="${width}" height="${height}"/>
<text x="${left + width / 2}" y="${HEIGHT - 6}">${x.label}</text><text transform="translate(12 ${top + height / 2}) rotate(-90)">${y.label}</text></svg>`;
}

/** A line that breaks at NaN, and stays within the frame. */
export function line(
  x: Axis,
  y: Axis,
  xs: ArrayLike<number>,
  ys: ArrayLike<number>,
  kind: string,
  title = '',
): Markup {
  const steps = Array.from(ys, (value, at) => {
    if (!Number.isFinite(value)) return '';
    const point = `${xOf(x, xs[at]).toFixed(1)} ${yOf(y, Math.min(y.to, Math.max(y.from, value))).toFixed(1)}`;
    return Number.isFinite(ys[at - 1]) ? `L${point}` : `M${point}h0`;
  });
  return markup`<path class="line ${kind}" d="${steps.join('')}"><title>${title}</title></path>`;
}

export interface ColourScale {
  label: string;
  from: number;
  to: number;
  /** Evenly spaced, as `#rrggbb`. */
  colours: string[];
}

const LEVELS = 255;
const NO_DATA = [203, 208, 215];

function paletteOf({ colours }: ColourScale): Uint8Array {
  const stops = colours.map((colour) => Buffer.from(colour.slice(1), 'hex'));
  const levels = Array.from({ length: LEVELS }, (_, level) => {
    const place = (level / LEVELS) * (stops.length - 1);
    const [lower, upper] = [stops[Math.floor(place)], stops[Math.floor(place) + 1]];
    return [0, 1, 2].map((part) => lower[part] + (place % 1) * (upper[part] - lower[part]));
  });
  return Uint8Array.from([...levels.flat(), ...NO_DATA]);
}

const LARGEST = { rows: 500, columns: 900 };

/** Where samples share a pixel the greatest is shown, so that narrow interference stays visible. */
export function waterfall(
  x: Axis,
  y: Axis,
  { values, timeCount, channelCount }: Plane,
  scale: ColourScale,
): Markup {
  const [rows, columns] = [
    Math.min(timeCount, LARGEST.rows),
    Math.min(channelCount, LARGEST.columns),
  ];
  const peaks = new Float64Array(rows * columns).fill(NaN);
  values.forEach((value, at) => {
    const row = Math.floor((Math.floor(at / channelCount) * rows) / timeCount);
    const pixel = row * columns + Math.floor(((at % channelCount) * columns) / channelCount);
    if (!Number.isNaN(value) && !(peaks[pixel] > value)) peaks[pixel] = value;
  });
  const levelOf = (value: number): number =>
    (LEVELS - 1) * Math.min(1, Math.max(0, (value - scale.from) / (scale.to - scale.from) || 0));
  const pixels = Uint8Array.from(peaks, (value) => (Number.isNaN(value) ? LEVELS : levelOf(value)));
  const image = markup`<image x="${AREA.left}" y="${AREA.top}" width="${AREA.width}" height="${AREA.height}" preserveAspectRatio="none" href="${pngDataUrl(pixels, columns, paletteOf(scale))}"/>`;
  const ends = [scale.from, scale.to].map((end) =>
    String(Number(end.toPrecision(3))).replace('-', '−'),
  );
  return markup`${chart(x, y, image)}<p class="scale">${ends[0]}<i style="background:linear-gradient(90deg,${scale.colours.join()})"></i>${ends[1]} ${scale.label}</p>`;
}
