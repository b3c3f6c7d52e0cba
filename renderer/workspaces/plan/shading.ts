import type { Span } from '../../../main/science/planning/spans.ts';
import { corners, type Ink, type Painter } from '../../plots/painter.ts';
import type { Scales } from '../../plots/scales.ts';

/** Fills spans of time, between two heights in pixels or else from top to bottom. */
export function fillSpans(
  painter: Painter,
  { x, box }: Scales,
  spans: Span[],
  ink: Ink,
  [top, height] = [box.top, box.height],
): void {
  for (const { start, end } of spans) {
    const left = x.toPixel(start);
    painter.path(corners({ left, top, width: x.toPixel(end) - left, height }), ink);
  }
}

/** Twilight is shaded once, and the dark of the night twice. */
export function shadeNights(painter: Painter, scales: Scales, nights: Span[]): void {
  fillSpans(painter, scales, nights, { fill: '#3b4a8c', opacity: 0.11 });
}

/** Fades what is outside the plan, and marks its two ends. */
export function markSpan(painter: Painter, scales: Scales, { start, end }: Span): void {
  const { x, box } = scales;
  const outside = [
    { start: Math.min(start, x.range[0]), end: start },
    { start: end, end: Math.max(end, x.range[1]) },
  ];
  fillSpans(painter, scales, outside, { fill: painter.palette.surface, opacity: 0.5 });
  for (const at of [start, end].map(x.toPixel)) {
    painter.path([at, box.top, at, box.top + box.height], { stroke: painter.palette.axis });
  }
}

export const isWithin = (spans: Span[], seconds: number): boolean =>
  spans.some(({ start, end }) => start <= seconds && seconds <= end);

export const totalOf = (spans: Span[]): number =>
  spans.reduce((sum, { start, end }) => sum + end - start, 0);
