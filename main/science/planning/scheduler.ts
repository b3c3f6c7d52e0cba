import type { Availability } from './constraints.ts';
import { nextTransit } from './passage.ts';
import type { Scan } from './plan.ts';
import type { Planner } from './planner.ts';
import { type Opening, type Request, runIn } from './scan-runs.ts';
import { intersect, type Span, totalSeconds } from './spans.ts';
import {
  calibratorOf,
  checkTimeline,
  scanOf,
  type TimedScan,
  timedScans,
  type Violation,
} from './timeline.ts';

/** A target that got less time than it asked for. */
export interface Shortfall {
  target: string;
  wantedSeconds: number;
  scheduledSeconds: number;
  reason: string;
}

export interface Schedule {
  scans: Scan[];
  shortfalls: Shortfall[];
  /** Of a timeline made by hand. */
  violations: Violation[];
}

const wholeSeconds = (spans: Span[]): Span[] =>
  spans
    .map(({ start, end }) => ({ start: Math.ceil(start), end: Math.floor(end) }))
    .filter(({ start, end }) => end > start);

/** By priority, and then those with the least room to spare first. */
function requestsOf(planner: Planner, availability: Availability[]): Request[] {
  const { targets, minScanSeconds } = planner.plan;
  const requests = targets.flatMap(({ durationSeconds }, source) => {
    if (durationSeconds === undefined) return [];
    const calibrator = calibratorOf(planner, source);
    const [own, shared] = [source, calibrator ?? source].map((at) => availability[at].observable);
    const seconds = Math.ceil(durationSeconds);
    const shortestScan = Math.min(seconds, Math.ceil(minScanSeconds));
    return [
      { source, calibrator, seconds, shortestScan, windows: wholeSeconds(intersect(own, shared)) },
    ];
  });
  const spare = ({ windows, seconds }: Request): number => totalSeconds(windows) - seconds;
  const priority = ({ source }: Request): number => targets[source].priority;
  return requests.sort((a, b) => priority(a) - priority(b) || spare(a) - spare(b));
}

const secondsOn = (timeline: TimedScan[], source: number): number =>
  totalSeconds(timeline.filter((scan) => scan.source === source));

/** Adds what fits of `wanted` to a timeline, from some time on, and returns what is left. */
function fill(
  planner: Planner,
  timeline: TimedScan[],
  request: Request,
  from: number,
  wanted: number,
): number {
  let [left, place] = [wanted, 0];
  for (const window of request.windows) {
    let start = Math.max(window.start, from);
    while (left > 0 && start < window.end) {
      for (; place < timeline.length && timeline[place].start <= start; place++) {
        start = Math.max(start, timeline[place].end);
      }
      const next = timeline.at(place);
      const end = Math.min(window.end, next?.start ?? Infinity);
      const opening: Opening = {
        start,
        end,
        previous: place > 0 ? timeline[place - 1] : undefined,
        next,
      };
      const run = end - start >= request.shortestScan ? runIn(planner, request, opening, left) : [];
      for (const scan of run) timeline.splice(place++, 0, scan);
      left -= secondsOn(run, request.source);
      start = Math.max(start, end);
    }
  }
  return left;
}

/** The start that would centre a request on a transit, as far as its longest window allows. */
function startAboutTransit(
  planner: Planner,
  { source, windows, seconds, calibrator }: Request,
): number {
  const { calibratorSeconds, calibratorEverySeconds } = planner.plan;
  const length =
    seconds * (calibrator === undefined ? 1 : 1.1 + calibratorSeconds / calibratorEverySeconds);
  const longest = Math.max(...windows.map(({ start, end }) => end - start));
  const window = windows.find(({ start, end }) => end - start > 0.9 * longest);
  if (!window) return -Infinity;
  const transit = nextTransit(planner, source, (window.start + window.end) / 2 - 43_082);
  return Math.round(Math.max(window.start, Math.min(transit - length / 2, window.end - length)));
}

function timelineOf(planner: Planner, requests: Request[], prefersTransit: boolean): TimedScan[] {
  const timeline: TimedScan[] = [];
  for (const request of requests) {
    const { seconds } = request;
    const left = prefersTransit
      ? fill(planner, timeline, request, startAboutTransit(planner, request), seconds)
      : seconds;
    fill(planner, timeline, request, -Infinity, left);
  }
  return timeline;
}

/** Scans go near transit, unless packing them early serves a higher priority better. */
function bestTimeline(planner: Planner, requests: Request[]): TimedScan[] {
  const [high, packed] = [true, false].map((choice) => timelineOf(planner, requests, choice));
  const gains = new Map<number, number>();
  for (const { source, seconds } of requests) {
    const { priority } = planner.plan.targets[source];
    const [first, second] = [high, packed].map((scans) =>
      Math.min(seconds, secondsOn(scans, source)),
    );
    gains.set(priority, (gains.get(priority) ?? 0) + second - first);
  }
  return ([...gains.values()].find((gain) => gain !== 0) ?? 0) > 0 ? packed : high;
}

function reasonFor(
  planner: Planner,
  request: Request,
  timeline: TimedScan[],
  availability: Availability[],
): string {
  const { source, calibrator, windows, seconds } = request;
  const { targets, scans } = planner.plan;
  const { obstacle } = availability[source];
  if (obstacle) return obstacle;
  const partner =
    calibrator === undefined ? '' : ` with its calibrator, ${targets[calibrator].name},`;
  if (windows.length === 0) return `It cannot be observed${partner} at any one time.`;
  if (scans) return 'The timeline gives it no more.';
  const minutes = Math.floor(totalSeconds(windows) / 60);
  if (totalSeconds(windows) < seconds)
    return `It can be observed${partner} for only ${minutes} min.`;
  if (secondsOn(timelineOf(planner, [request], false), source) < seconds) {
    return `Its ${minutes} min are too few, or too broken up, for the slews, the calibrator's cadence and the shortest scan.`;
  }
  const rivals = timeline
    .filter((scan) => scan.source !== source && intersect([scan], windows).length > 0)
    .map((scan) => targets[scan.source])
    .filter(({ durationSeconds }) => durationSeconds !== undefined);
  return `The rest of its time went to ${[...new Set(rivals.map(({ name }) => name))].join(', ')}.`;
}

/**
 * Builds a timeline that meets every constraint, or checks the plan's own.
 *
 * @param availability for each of the plan's targets
 */
export function scheduleOf(planner: Planner, availability: Availability[]): Schedule {
  const { plan } = planner;
  const requests = requestsOf(planner, availability);
  const timeline = plan.scans ? timedScans(planner, plan.scans) : bestTimeline(planner, requests);
  const shortfalls = requests
    .filter(({ source, seconds }) => secondsOn(timeline, source) < seconds)
    .map((request) => ({
      target: plan.targets[request.source].name,
      wantedSeconds: request.seconds,
      scheduledSeconds: secondsOn(timeline, request.source),
      reason: reasonFor(planner, request, timeline, availability),
    }));
  return {
    scans: timeline.map((scan) => scanOf(plan, scan)),
    shortfalls,
    violations: plan.scans ? checkTimeline(planner, plan.scans) : [],
  };
}
