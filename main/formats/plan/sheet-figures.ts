import { localTime, clockOfHours, isoOf } from '../../science/planning/clock.ts';
import { nightRule } from '../../science/planning/constraints.ts';
import { ARCSECOND, HOUR_ANGLE } from '../../science/constants.ts';
import { extent } from '../../science/numerics/indices.ts';
import type { Coverage } from '../../science/planning/coverage.ts';
import type { PlanResult } from '../../science/planning/evaluation.ts';
import { trackOf } from '../../science/planning/passage.ts';
import type { SkyImage } from '../../science/planning/plane-sums.ts';
import type { Planner } from '../../science/planning/planner.ts';
import { evenTimes, type Span, spansOf, spansWhere } from '../../science/planning/spans.ts';
import { longestSpacing } from '../../science/planning/weighting.ts';
import { markup, type Markup } from '../night-report/markup.ts';
import { pngDataUrl } from '../night-report/png.ts';
import { formatArcsec } from './wording.ts';

const COLOURS = [
  '#2b5fa3',
  '#d1662a',
  '#2a9d78',
  '#8a56c9',
  '#c23b6b',
  '#8a7a16',
  '#2a93b5',
  '#566070',
];
export const colourOf = (source: number): string => COLOURS[source % COLOURS.length];

const PLOT = { left: 44, top: 8, width: 690, height: 190 };
const TICK_HOURS = [0.25, 0.5, 1, 2, 3, 6];
/** A longer plan's chart shows only its beginning. */
const CHART_SECONDS = 2 * 86_400;

function timeTicks(
  planner: Planner,
  { start, end }: Span,
  xOf: (time: number) => number,
): Markup[] {
  const step = 3600 * (TICK_HOURS.find((hours) => end - start <= 12 * 3600 * hours) ?? 6);
  const first = Math.ceil(start / step) * step;
  const bottom = PLOT.top + PLOT.height;
  const labels = (x: number, texts: string[], side: string): Markup[] =>
    texts.map(
      (text, row) =>
        markup`<text class="${side}" x="${x}" y="${bottom + 15 + 13 * row}">${text}</text>`,
    );
  const ticks = Array.from({ length: Math.floor((end - first) / step) + 1 }, (_, at) => {
    const time = first + at * step;
    const lst = clockOfHours(planner.siderealTime(time) / HOUR_ANGLE);
    const clocks = [isoOf(time).slice(11), localTime(time, planner.timeZone).slice(11), lst];
    return markup`<path class="grid" d="M${xOf(time)} ${PLOT.top}V${bottom}"/>${labels(
      xOf(time),
      clocks.map((clock) => clock.slice(0, 5)),
      '',
    )}`;
  });
  return [...ticks, ...labels(0, ['UTC', 'Local', 'LST'], 'start')];
}

/** Elevation against the three clocks. Lines are heavy where a target is observed, and night is shaded. */
export function elevationChart(planner: Planner, { targets, schedule }: PlanResult): Markup {
  const span = {
    ...planner.span,
    end: Math.min(planner.span.end, planner.span.start + CHART_SECONDS),
  };
  const xOf = (time: number): number =>
    PLOT.left + (PLOT.width * (time - span.start)) / (span.end - span.start);
  const yOf = (degrees: number): number => PLOT.top + PLOT.height * (1 - degrees / 90);
  const curve = (source: number, part: Span, weight: string): Markup => {
    const times = Float64Array.of(
      part.start,
      ...evenTimes([part], Math.ceil((xOf(part.end) - xOf(part.start)) / 3)),
      part.end,
    );
    const { elevationDeg } = trackOf(planner, source, times);
    const points = Array.from(times, (time, at) => markup`${xOf(time)},${yOf(elevationDeg[at])} `);
    return markup`<polyline class="${weight}" stroke="${colourOf(source)}" points="${points}"/>`;
  };
  const curves = targets.map(({ name, observable }, source) => [
    curve(source, span, 'light'),
    spansOf(schedule?.scans.filter(({ target }) => target === name) ?? observable)
      .filter(({ start }) => start < span.end)
      .map((part) => curve(source, { ...part, end: Math.min(part.end, span.end) }, 'heavy')),
  ]);
  const nights = spansWhere(nightRule(planner, 0), span).map(
    ({ start, end }) =>
      markup`<rect class="night" x="${xOf(start)}" y="${PLOT.top}" width="${xOf(end) - xOf(start)}" height="${PLOT.height}"/>`,
  );
  const levels = [0, 30, 60, 90].map(
    (degrees) =>
      markup`<path class="grid" d="M${PLOT.left} ${yOf(degrees)}h${PLOT.width}"/><text class="end" x="${PLOT.left - 6}" y="${yOf(degrees) + 3}">${degrees}°</text>`,
  );
  return markup`<svg viewBox="0 0 750 245" role="img" aria-label="Elevation against time">
<clipPath id="sky"><rect x="${PLOT.left}" y="${PLOT.top}" width="${PLOT.width}" height="${PLOT.height}"/></clipPath>
${nights}${levels}${timeTicks(planner, span, xOf)}<g clip-path="url(#sky)">${curves}</g></svg>`;
}

/** From white to dark blue. */
const PALETTE = Uint8Array.from({ length: 3 * 256 }, (_, at) => {
  const level = Math.floor(at / 3) / 255;
  return 255 - [240, 215, 150][at % 3] * level ** [0.8, 1, 1.6][at % 3];
});

/** @param levels from 0 to 1, with the first row at the bottom */
function picture(caption: string, levels: Float32Array, size: number): Markup {
  const pixels = Uint8Array.from(
    levels,
    (_, at) => 255 * levels[(size - 1 - Math.floor(at / size)) * size + (at % size)],
  );
  return markup`<figure><img alt="${caption}" src="${pngDataUrl(pixels, size, PALETTE)}"><figcaption>${caption}</figcaption></figure>`;
}

export function imageFigure(title: string, { image, size, cell }: SkyImage): Markup {
  const [least, most] = extent(image);
  const levels = image.map((value) => ((value - least) / (most - least || 1)) ** 0.7);
  return picture(`${title}, ${formatArcsec((size * cell) / ARCSECOND)} wide`, levels, size);
}

export function coverageFigure({ uv }: Coverage): Markup {
  const [size, reach] = [257, longestSpacing(uv)];
  const levels = new Float32Array(size * size);
  const along = (value: number): number => Math.round((0.48 * size * value) / reach) + (size >> 1);
  for (let at = 0; at < uv.length; at += 2) {
    const pixel = along(uv[at + 1]) * size + along(uv[at]);
    levels[pixel] = levels[levels.length - 1 - pixel] = Math.min(
      1,
      Math.max(0.55, levels[pixel] + 0.03),
    );
  }
  const [factor, unit] = reach >= 1e9 ? [1e9, 'Gλ'] : reach >= 1e6 ? [1e6, 'Mλ'] : [1e3, 'kλ'];
  return picture(`uv tracks, to ${Number((reach / factor).toPrecision(3))} ${unit}`, levels, size);
}
