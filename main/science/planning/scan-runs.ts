import type { Planner } from './planner.ts';
import { type Span, totalSeconds } from './spans.ts';
import { slewSeconds, type TimedScan } from './timeline.ts';

/** What one target needs. Times are whole seconds. */
export interface Request {
  source: number;
  calibrator?: number;
  seconds: number;
  shortestScan: number;
  /** Where both the target and its calibrator can be observed. */
  windows: Span[];
}

/** Free time within a window, and the scans on either side of it. */
export interface Opening extends Span {
  previous?: TimedScan;
  next?: TimedScan;
}

function earliestStart(
  planner: Planner,
  last: TimedScan | undefined,
  source: number,
  from: number,
): number {
  if (!last) return from;
  let start = Math.max(from, last.end);
  for (;;) {
    const arrival = Math.ceil(last.end + slewSeconds(planner, last, { source, start }));
    if (arrival <= start) return start;
    start = arrival;
  }
}

function calibration(
  planner: Planner,
  last: TimedScan | undefined,
  source: number,
  from: number,
): TimedScan {
  const start = earliestStart(planner, last, source, from);
  return { source, start, end: start + Math.ceil(planner.plan.calibratorSeconds) };
}

/** The longest scan that fits after `last`, with the calibrator's scan that closes it. */
function longestScan(
  planner: Planner,
  { source, calibrator, shortestScan }: Request,
  { start: from, end: limit, next }: Opening,
  last: TimedScan | undefined,
  wanted: number,
): TimedScan[] {
  const start = earliestStart(planner, last, source, from);
  const due =
    last && calibrator !== undefined ? last.end + planner.plan.calibratorEverySeconds : Infinity;
  let end = Math.floor(Math.min(start + wanted, limit, due));
  while (end - start >= shortestScan) {
    const scan = { source, start, end };
    const tail = calibrator === undefined ? scan : calibration(planner, scan, calibrator, end);
    const late = next ? tail.end + slewSeconds(planner, tail, next) - next.start : 0;
    const excess = Math.max(tail.end - limit, tail.start - due, late);
    if (excess <= 0) return tail === scan ? [scan] : [scan, tail];
    end -= Math.ceil(excess);
  }
  return [];
}

/** As much of `wanted` as an opening holds, in scans of up to `longest`. */
function packedRun(
  planner: Planner,
  request: Request,
  opening: Opening,
  wanted: number,
  longest: number,
): TimedScan[] {
  const { calibrator, shortestScan } = request;
  const { previous, start } = opening;
  const isOpened =
    calibrator === undefined || (previous?.source === calibrator && previous.end >= start);
  const opener = isOpened ? [] : [calibration(planner, previous, calibrator, start)];
  const run = [...opener];
  for (let left = wanted; left > 0;) {
    const last = run.at(-1) ?? previous;
    let scans = longestScan(
      planner,
      request,
      opening,
      last,
      Math.max(Math.min(left, longest), shortestScan),
    );
    const rest = scans.length > 0 ? left - (scans[0].end - scans[0].start) : 0;
    if (rest > 0 && rest < shortestScan && left >= 2 * shortestScan) {
      scans = longestScan(planner, request, opening, last, left - shortestScan);
    }
    if (scans.length === 0) break;
    run.push(...scans);
    left -= scans[0].end - scans[0].start;
  }
  return run.length > opener.length ? run : [];
}

/**
 * As much of `wanted` as an opening holds, from its start: calibrator, target, …, calibrator. The
 * target's scans are of one length, unless that would fit less.
 */
export function runIn(
  planner: Planner,
  request: Request,
  opening: Opening,
  wanted: number,
): TimedScan[] {
  const onTarget = (run: TimedScan[]): TimedScan[] =>
    run.filter(({ source }) => source === request.source);
  const packed = packedRun(planner, request, opening, wanted, Infinity);
  const [count, seconds] = [onTarget(packed).length, totalSeconds(onTarget(packed))];
  if (count < 2) return packed;
  const even = packedRun(planner, request, opening, seconds, Math.ceil(seconds / count));
  return totalSeconds(onTarget(even)) === seconds && even.length === packed.length ? even : packed;
}
