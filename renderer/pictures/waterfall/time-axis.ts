import { bisectRight } from 'd3-array';
import type { Outline } from '../../../main/workbench/views/outline.view.ts';
import type { Option } from '../../controls/options.ts';
import { TURN } from '../../notation/angles.ts';
import { formatUtc, SECONDS_PER_DAY, SIDEREAL_DAY } from '../../notation/times.ts';
import { labeller } from '../../plots/labels.ts';
import type { Painter } from '../../plots/painter.ts';
import type { Axis, Range, Scales, Tick, Warp } from '../../plots/scales.ts';
import { siderealTicks, ticksOf, utcAxis } from '../../plots/ticks.ts';

export type Clock = 'utc' | 'lst';

export const CLOCKS: Option<Clock>[] = [
  { value: 'utc', label: 'Time (UTC)' },
  { value: 'lst', label: 'LST' },
];

type Times = Pick<Outline, 'timeJd' | 'startLst' | 'timeRange' | 'timeStretches'>;

/** The share of the observed time that a closed gap takes, and that all of them may. */
const GAP_SHARE = 0.02;
const ALL_GAPS_SHARE = 0.2;

/** Linear between the knots, and of slope one beyond them. */
function through(from: number[], to: number[]): (value: number) => number {
  return (value) => {
    const next = bisectRight(from, value);
    const knot = Math.max(0, next - 1);
    const isInside = next > 0 && next < from.length;
    const slope = isInside ? (to[next] - to[knot]) / (from[next] - from[knot]) : 1;
    return to[knot] + slope * (value - from[knot]);
  };
}

/** Keeps the length of every stretch, and shortens the gaps between them. */
function closingWarp(stretches: Range[]): Warp {
  const observed = stretches.reduce((sum, [from, to]) => sum + to - from, 0);
  const longest = observed * Math.min(GAP_SHARE, ALL_GAPS_SHARE / stretches.length);
  const values = stretches.flat();
  const places = [0];
  for (let knot = 1; knot < values.length; knot++) {
    const length = values[knot] - values[knot - 1];
    places.push(places[knot - 1] + (knot % 2 === 0 ? Math.min(length, longest) : length));
  }
  return { toPlace: through(values, places), toValue: through(places, values) };
}

function lstAxis({ timeJd, startLst, timeRange }: Times): Axis {
  const rate = SECONDS_PER_DAY / SIDEREAL_DAY;
  const zeroJd = timeJd[0] - (startLst / TURN) * SIDEREAL_DAY;
  const ticks = ([from, to]: Range, count: number): Tick[] =>
    siderealTicks([(from - zeroJd) * rate, (to - zeroJd) * rate], count).map(
      ({ value, label }) => ({
        value: zeroJd + value / rate,
        label,
      }),
    );
  return { label: 'LST', range: timeRange, ticks };
}

/** An axis of Julian dates, whichever clock labels it. So LST passes through 24 h without a break. */
export function timeAxisOf(times: Times, clock: Clock = 'utc', closesGaps = true): Axis {
  const plain = clock === 'lst' ? lstAxis(times) : utcAxis(times.timeRange);
  const stretches = times.timeStretches;
  if (!closesGaps || stretches.length < 2) return plain;
  const warp = closingWarp(stretches);
  const ticks = ([low, high]: Range, count: number): Tick[] =>
    stretches.flatMap((stretch) => {
      const [from, to] = [Math.max(low, stretch[0]), Math.min(high, stretch[1])];
      const share = (count * (to - from)) / (warp.toPlace(high) - warp.toPlace(low));
      return to > from ? ticksOf(plain, [from, to], Math.max(1, 1.6 * share)) : [];
    });
  return { ...plain, warp, ticks };
}

/** A gap of this many days or more parts two nights. */
const DAYTIME = 0.25;

/** Writes the date at the start of each night, if there are several. Time runs downwards. */
export function drawNights(painter: Painter, { y, box }: Scales, stretches: Range[]): void {
  const starts = stretches.filter(
    ([from], at) => at === 0 || from - stretches[at - 1][1] > DAYTIME,
  );
  if (starts.length < 2) return;
  const label = labeller(painter);
  for (const [from] of starts) {
    label(formatUtc(from).slice(0, 10), box.left + 5, y.toPixel(from) + 9, {
      size: 10.5,
      weight: 600,
    });
  }
}
