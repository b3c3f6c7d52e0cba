import { EARTH_SPIN } from '../astrometry/ephemeris.ts';
import { azimuthOf, hourAngleOf, parallacticAngleOf } from '../astrometry/station.ts';
import { DEGREE, HOUR_ANGLE, SECONDS_PER_DAY, TURN } from '../constants.ts';
import { zoneOffset } from './clock.ts';
import type { Planner } from './planner.ts';
import { type Span, spansWhere } from './spans.ts';

/** A source's crossing of the sky, about its first transit from the plan's start. Unix seconds. */
export interface Passage {
  course: 'rises-and-sets' | 'never-rises' | 'never-sets';
  /** Its centre crosses the horizon. */
  rise?: number;
  transit: number;
  set?: number;
  transitElevation: number;
  /** The highest between the plan's start and end. */
  maxElevation: number;
}

/** The first upper transit at or after a time. */
export function nextTransit(planner: Planner, source: number, after: number): number {
  const hourAngle = (seconds: number): number =>
    hourAngleOf(planner.direction(source, seconds), planner.station.site);
  const first = hourAngle(after);
  let transit = after + (first > 0 ? TURN - first : -first) / EARTH_SPIN;
  for (let round = 0, step = Infinity; round < 20 && Math.abs(step) > 1e-3; round++) {
    step = hourAngle(transit) / EARTH_SPIN;
    transit -= step;
  }
  return transit;
}

/** A body that moves in declination culminates near its transit: within an hour, short of the poles. */
function highestElevation(planner: Planner, source: number): number {
  const { start, end } = planner.span;
  const elevation = (seconds: number): number =>
    planner.elevation(source, Math.min(end, Math.max(start, seconds)));
  let highest = Math.max(elevation(start), elevation(end));
  let transit = nextTransit(planner, source, start - 3600);
  for (; transit < end + 3600; transit = nextTransit(planner, source, transit + 3600)) {
    let best = Math.min(end, Math.max(start, transit));
    for (let step = 2048; step > 0.01 && 'body' in planner.plan.targets[source].place; step /= 2) {
      best = [best - step, best + step].reduce(
        (a, b) => (elevation(b) > elevation(a) ? b : a),
        best,
      );
    }
    highest = Math.max(highest, elevation(best));
  }
  return highest;
}

export function passageOf(planner: Planner, source: number): Passage {
  const transit = nextTransit(planner, source, planner.span.start);
  const around: Span = {
    start: transit - 0.55 * SECONDS_PER_DAY,
    end: transit + 0.55 * SECONDS_PER_DAY,
  };
  const margin = { at: (time: number) => planner.elevation(source, time), rate: 1.05 * EARTH_SPIN };
  const up = spansWhere(margin, around).find(
    ({ start, end }) => start <= transit && transit <= end,
  );
  const rise = up && up.start > around.start ? up.start : undefined;
  const set = up && up.end < around.end ? up.end : undefined;
  const staysUp = rise === undefined && set === undefined;
  return {
    course: up ? (staysUp ? 'never-sets' : 'rises-and-sets') : 'never-rises',
    rise,
    transit,
    set,
    transitElevation: margin.at(transit),
    maxElevation: highestElevation(planner, source),
  };
}

/** The three clocks at evenly spaced times, from the plan's start to its end. */
export interface TimeAxis {
  /** Unix seconds. */
  seconds: Float64Array;
  /** Add these for local time. */
  zoneOffsets: Float64Array;
  lstHours: Float64Array;
}

export function timeAxisOf(planner: Planner, length: number): TimeAxis {
  const { start, end } = planner.span;
  const seconds = Float64Array.from(
    { length },
    (_, at) => start + ((end - start) * at) / (length - 1),
  );
  return {
    seconds,
    zoneOffsets: seconds.map((time) => zoneOffset(time, planner.timeZone)),
    lstHours: seconds.map((time) => planner.siderealTime(time) / HOUR_ANGLE),
  };
}

export interface Track {
  elevationDeg: Float64Array;
  azimuthDeg: Float64Array;
  parallacticAngleDeg: Float64Array;
  hourAngleHours: Float64Array;
}

export function trackOf(
  planner: Planner,
  source: number,
  seconds: Float64Array,
  station = planner.station,
): Track {
  const directions = Array.from(seconds, (time) => planner.direction(source, time, station));
  const { site } = station;
  return {
    elevationDeg: seconds.map((time) => planner.elevation(source, time, station) / DEGREE),
    azimuthDeg: seconds.map((_, at) => azimuthOf(directions[at]) / DEGREE),
    parallacticAngleDeg: seconds.map((_, at) => parallacticAngleOf(directions[at], site) / DEGREE),
    hourAngleHours: seconds.map((_, at) => hourAngleOf(directions[at], site) / HOUR_ANGLE),
  };
}
