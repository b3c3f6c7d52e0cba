import { isoOf, secondsOf } from './clock.ts';

/** Unix seconds. Lists of spans ascend and do not overlap. */
export interface Span {
  start: number;
  end: number;
}

/** A span as ISO 8601 in UTC. */
export interface Period {
  start: string;
  end: string;
}

export const periodOf = ({ start, end }: Span): Period => ({
  start: isoOf(start),
  end: isoOf(end),
});

export const spansOf = (periods: Period[]): Span[] =>
  periods
    .map(({ start, end }) => ({ start: secondsOf(start), end: secondsOf(end) }))
    .sort((a, b) => a.start - b.start);

export const totalSeconds = (spans: Span[]): number =>
  spans.reduce((sum, { start, end }) => sum + end - start, 0);

export function intersect(first: Span[], second: Span[]): Span[] {
  const shared: Span[] = [];
  for (let a = 0, b = 0; a < first.length && b < second.length;) {
    const start = Math.max(first[a].start, second[b].start);
    const end = Math.min(first[a].end, second[b].end);
    if (end > start) shared.push({ start, end });
    if (first[a].end < second[b].end) a++;
    else b++;
  }
  return shared;
}

/** A quantity that is positive where a condition holds, and the most it can change in a second. */
export interface Margin {
  at(seconds: number): number;
  rate: number;
}

/** A dip this short is a graze of under 0.02″ in elevation. */
const SHORTEST_STEP = 10;
const CROSSING_SECONDS = 0.01;

function crossing(margin: Margin, before: number, after: number, holdsBefore: boolean): number {
  let [low, high] = [before, after];
  while (high - low > CROSSING_SECONDS) {
    const middle = (low + high) / 2;
    if (margin.at(middle) >= 0 === holdsBefore) low = middle;
    else high = middle;
  }
  return holdsBefore ? low : high;
}

/** Each step is the least time in which the margin could reach zero, so no graze is stepped over. */
export function spansWhere(margin: Margin, { start, end }: Span): Span[] {
  const spans: Span[] = [];
  let [time, value, opened] = [start, margin.at(start), start];
  while (time < end) {
    const next = Math.min(end, time + Math.max(SHORTEST_STEP, Math.abs(value) / margin.rate));
    const held = value >= 0;
    value = margin.at(next);
    if (value >= 0 !== held) {
      const edge = crossing(margin, time, next, held);
      if (held) spans.push({ start: opened, end: edge });
      opened = edge;
    }
    time = next;
  }
  return value >= 0 ? [...spans, { start: opened, end }] : spans;
}

/** The centres of `count` equal parts of the time in some spans. */
export function evenTimes(spans: Span[], count: number): number[] {
  const step = totalSeconds(spans) / count;
  const times: number[] = [];
  let passed = 0;
  for (const { start, end } of spans) {
    while (times.length < count && (times.length + 0.5) * step < passed + end - start) {
      times.push(start + (times.length + 0.5) * step - passed);
    }
    passed += end - start;
  }
  return times;
}
