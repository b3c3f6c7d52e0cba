import { EARTH_SPIN } from '../astrometry/ephemeris.ts';
import { angleBetween, directionFrom, elevationOf, refracted } from '../astrometry/station.ts';
import { DEGREE, HOUR_ANGLE, TURN } from '../constants.ts';
import { selectRank } from '../numerics/medians.ts';
import { wrapAngle } from '../numerics/vectors.ts';
import { clockOfHours } from './clock.ts';
import type { Constraints } from './plan.ts';
import type { Planner } from './planner.ts';
import { intersect, type Margin, type Span, spansWhere } from './spans.ts';

export type RuleKind =
  | 'elevation'
  | 'stations'
  | 'sun'
  | 'moon'
  | 'night'
  | 'lst'
  | 'shadowing'
  | 'telescope-limits'
  | 'beam';

/** A constraint on one target, whose margin is an angle. */
export interface Rule extends Margin {
  kind: RuleKind;
  /** Completes "the target is …". */
  wording: string;
}

/** Nothing crosses the sky faster than this, nor moves among the stars faster than the Moon. */
const SKY_RATE = 1.05 * EARTH_SPIN;
const MOON_RATE = 0.1 * EARTH_SPIN;

/** The plan's constraints, with the target's own in their place. */
export function constraintsOn(
  { plan, observatory }: Planner,
  source: number,
): Constraints & { minElevationDeg: number } {
  const given = [plan.constraints, plan.targets[source].constraints ?? {}]
    .flatMap((constraints) => Object.entries<unknown>(constraints))
    .filter(([, value]) => value !== undefined);
  return { minElevationDeg: observatory.minElevationDeg, ...Object.fromEntries(given) };
}

/** How far each VLBI station, or else the one site, is within two elevations. */
export function elevationMargins(
  planner: Planner,
  source: number,
  seconds: number,
  [lowDeg, highDeg]: [number, number],
): Float64Array {
  const position = planner.ephemeris.position(source, seconds);
  const stations = planner.stations ?? [planner.station];
  const margins = new Float64Array(stations.length);
  stations.forEach((station, at) => {
    const elevation = refracted(station, elevationOf(directionFrom(station, position)));
    const below = highDeg < 90 ? highDeg * DEGREE - elevation : Infinity;
    margins[at] = Math.min(elevation - lowDeg * DEGREE, below);
  });
  return margins;
}

const degrees = (value: number): string => `${Number(value.toFixed(2))}°`;

function elevationRule(planner: Planner, source: number, limits: [number, number]): Rule {
  const [low, high] = limits.map(degrees);
  const range = limits[1] < 90 ? `between ${low} and ${high} elevation` : `above ${low}`;
  const count = planner.stations ? (constraintsOn(planner, source).minStations ?? 2) : 1;
  return {
    kind: planner.stations ? 'stations' : 'elevation',
    wording: planner.stations ? `${range} at ${count} stations at once` : range,
    rate: SKY_RATE,
    at(seconds) {
      const margins = elevationMargins(planner, source, seconds, limits);
      return count > margins.length ? -TURN : selectRank(margins, margins.length - count);
    },
  };
}

function distanceRule(planner: Planner, source: number, kind: 'sun' | 'moon', deg: number): Rule[] {
  const { place } = planner.plan.targets[source];
  if (deg === 0 || ('body' in place && place.body === kind)) return [];
  const at = (seconds: number): number =>
    angleBetween(planner.direction(source, seconds), planner.direction(planner[kind], seconds)) -
    deg * DEGREE;
  const wording = `${degrees(deg)} or more from the ${kind === 'sun' ? 'Sun' : 'Moon'}`;
  return [{ kind, wording, rate: MOON_RATE, at }];
}

export const nightRule = (planner: Planner, deg: number): Rule => ({
  kind: 'night',
  wording: `in the night, with the Sun below ${degrees(deg)}`,
  rate: SKY_RATE,
  at: (seconds) => deg * DEGREE - planner.elevation(planner.sun, seconds),
});

function lstRule(planner: Planner, [from, to]: [number, number]): Rule[] {
  if (to - from === 24) return [];
  const half = wrapAngle((to - from) * HOUR_ANGLE) / 2;
  const opposite = from * HOUR_ANGLE + half - Math.PI;
  const at = (seconds: number): number =>
    half - Math.abs(wrapAngle(planner.siderealTime(seconds) - opposite) - Math.PI);
  const [first, last] = [from, to].map((hours) => clockOfHours(hours).slice(0, 5));
  return [{ kind: 'lst', wording: `within LST ${first} to ${last}`, rate: SKY_RATE, at }];
}

const shadowRule = (planner: Planner, source: number, allowed: number): Rule => ({
  kind: 'shadowing',
  wording: `seen with ${allowed === 0 ? 'no dish' : `at most ${allowed} of the dishes`} shadowed`,
  rate: SKY_RATE,
  at(seconds) {
    const clearances = planner.shadowing.clearances(planner.direction(source, seconds));
    return allowed < clearances.length ? selectRank(clearances, allowed) : TURN;
  },
});

/** What the plan asks of a target. The first is of elevation, and the dearest comes last. */
export function rulesOf(planner: Planner, source: number): Rule[] {
  const given = constraintsOn(planner, source);
  const { maxSunElevationDeg: night, lstRangeHours, maxShadowedAntennas: shadowed } = given;
  return [
    elevationRule(planner, source, [given.minElevationDeg, given.maxElevationDeg ?? 90]),
    ...distanceRule(planner, source, 'sun', given.minSunDistanceDeg ?? 0),
    ...distanceRule(planner, source, 'moon', given.minMoonDistanceDeg ?? 0),
    ...(night === undefined ? [] : [nightRule(planner, night)]),
    ...(lstRangeHours ? lstRule(planner, lstRangeHours) : []),
    ...(shadowed === undefined ? [] : [shadowRule(planner, source, shadowed)]),
  ];
}

/** The elevations that both the plan and the telescope allow. */
export function reachableElevations(planner: Planner, source: number): [number, number] {
  const { minElevationDeg, maxElevationDeg = 90 } = constraintsOn(planner, source);
  const { observatory } = planner;
  return [
    Math.max(minElevationDeg, observatory.minElevationDeg),
    Math.min(maxElevationDeg, observatory.maxElevationDeg),
  ];
}

/** What the telescope adds: its mount's limits or, if it cannot move, its beam. */
export function telescopeRule(planner: Planner, source: number): Rule {
  if (planner.observatory.pointing !== 'drift') {
    const rule = elevationRule(planner, source, reachableElevations(planner, source));
    return {
      ...rule,
      kind: 'telescope-limits',
      wording: `in the telescope's reach, ${rule.wording}`,
    };
  }
  const radius = planner.tuning.beamWidth / 2;
  return {
    kind: 'beam',
    wording: `in the beam, within ${degrees(radius / DEGREE)} of the zenith`,
    rate: SKY_RATE,
    at: (seconds) => planner.elevation(source, seconds) - (Math.PI / 2 - radius),
  };
}

/** The parts of some spans in which a rule holds. */
export const narrowed = (spans: Span[], rule: Margin): Span[] =>
  spans.flatMap((span) => spansWhere(rule, span));

export interface Availability {
  /** Where every constraint of the plan holds. */
  windows: Span[];
  /** The parts of those in which the telescope can follow the target. */
  observable: Span[];
  /** Why there is no such part. */
  obstacle?: string;
}

export function availabilityOf(planner: Planner, source: number): Availability {
  const rules = [...rulesOf(planner, source), telescopeRule(planner, source)];
  const stages = [[planner.span]];
  for (const rule of rules) stages.push(narrowed(stages[stages.length - 1], rule));
  const [windows, observable] = stages.slice(-2);
  if (observable.length > 0) return { windows, observable };
  const culprit = stages.findIndex((spans) => spans.length === 0) - 1;
  const alone = spansWhere(rules[culprit], planner.span);
  const earlier = rules.slice(0, culprit);
  const rival = earlier.find(
    (rule) => intersect(alone, spansWhere(rule, planner.span)).length === 0,
  );
  const rivals = (rival ? [rival] : earlier).map(({ wording }) => wording).join(' and ');
  const during = alone.length === 0 ? 'between the start and the end' : `while it is ${rivals}`;
  return { windows, observable, obstacle: `It is never ${rules[culprit].wording} ${during}.` };
}
