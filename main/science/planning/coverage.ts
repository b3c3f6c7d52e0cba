import { angleBetween } from '../astrometry/station.ts';
import { SPEED_OF_LIGHT } from '../constants.ts';
import {
  cross,
  type Matrix3,
  norm,
  scale,
  subtract,
  dot,
  type Vector3,
} from '../numerics/vectors.ts';
import { elevationMargins, reachableElevations } from './constraints.ts';
import type { Planner } from './planner.ts';
import { evenTimes, type Span, totalSeconds } from './spans.ts';
import type { UvPoints } from './weighting.ts';

/** Along east, north and the line of sight, in ITRF. North is that of the ICRS. */
function uvwAxes({ ephemeris, station, pole }: Planner, source: number, seconds: number): Matrix3 {
  const unit = (vector: Vector3): Vector3 => scale(vector, 1 / norm(vector));
  const w = unit(subtract(ephemeris.position(source, seconds), station.site.itrf));
  const north = unit(ephemeris.position(pole, seconds));
  const u = unit(cross(angleBetween(north, w) > 1e-9 ? north : [0, 0, 1], w));
  return [u, cross(w, u), w];
}

/**
 * Each antenna's power response to a source, over that on its axis at the zenith. It is zero for a
 * shadowed dish and for a station that cannot reach the source. A tile is foreshortened by sin(el),
 * and a fixed dish has a Gaussian beam.
 */
function antennaGains(planner: Planner, source: number, seconds: number): Float64Array {
  const { observatory, tuning, stations } = planner;
  if (stations) {
    const margins = elevationMargins(
      planner,
      source,
      seconds,
      reachableElevations(planner, source),
    );
    return margins.map((margin) => Number(margin >= 0));
  }
  const direction = planner.direction(source, seconds);
  if (observatory.pointing === 'steerable') {
    return planner.shadowing.clearances(direction).map((clearance) => Number(clearance >= 0));
  }
  const gain =
    observatory.pointing === 'phased'
      ? Math.max(0, direction[2])
      : 0.5 ** (((2 * angleBetween(direction, [0, 0, 1])) / tuning.beamWidth) ** 2);
  return new Float64Array(observatory.telescope.antennas.length).fill(gain);
}

/** 1 / SEFD towards the source. Antennas whose SEFD is unknown count as equal. */
function antennaSensitivities(planner: Planner, source: number, seconds: number): Float64Array {
  const { sefds } = planner.tuning;
  return antennaGains(planner, source, seconds).map((gain, at) => gain / (sefds?.[at] ?? 1));
}

const SENSITIVITY_TIMES = 200;

/** Σ 1 / (SEFD₁ SEFD₂) over the baselines, averaged over some spans. */
export function meanBaselineWeight(planner: Planner, source: number, spans: Span[]): number {
  let total = 0;
  for (const time of evenTimes(spans, SENSITIVITY_TIMES)) {
    let earlier = 0;
    for (const sensitivity of antennaSensitivities(planner, source, time)) {
      total += earlier * sensitivity;
      earlier += sensitivity;
    }
  }
  return total / SENSITIVITY_TIMES;
}

/** uv tracks at the central frequency, with uvw = position(ant2) − position(ant1). */
export interface Coverage extends Required<UvPoints> {
  w: Float64Array;
  /** [point][2]: places in the list of the planner's antennas. */
  antennas: Int32Array;
  /** Unix seconds, for each point. */
  seconds: Float64Array;
}

const MOST_TIMES = 600;
/** Of the points, this share goes equally to the baselines, and the rest by their lengths. */
const EQUAL_SHARE = 0.3;
const GOLDEN_RATIO = (1 + Math.sqrt(5)) / 2;

/** The array at one time. */
interface Snapshot {
  seconds: number;
  /** Take an ITRF offset to uvw. */
  axes: Matrix3;
  sensitivities: Float64Array;
}

/** Calls back with each pair of antennas and its baseline, in ITRF wavelengths. */
function eachBaseline(
  places: Vector3[],
  see: (first: number, second: number, baseline: Vector3) => void,
): void {
  for (let first = 0; first < places.length; first++) {
    for (let second = first + 1; second < places.length; second++) {
      see(first, second, subtract(places[second], places[first]));
    }
  }
}

/**
 * Samples each track evenly in time, no closer than the integrations, with about `wantedPoints` in
 * all. Long baselines move faster and so get more, and each point's weight is for the time it
 * stands for. Where a baseline's share is under one point, it stands for others like it too.
 */
export function coverageOf(
  planner: Planner,
  source: number,
  spans: Span[],
  wantedPoints = 100_000,
): Coverage {
  const { frequency, integrationSeconds } = planner.tuning;
  const places = planner.observatory.telescope.antennas.map(({ position }) =>
    scale(position, frequency / SPEED_OF_LIGHT),
  );
  const timeCount = Math.min(MOST_TIMES, Math.ceil(totalSeconds(spans) / integrationSeconds));
  const snapshots = evenTimes(spans, timeCount).map((seconds): Snapshot => ({
    seconds,
    axes: uvwAxes(planner, source, seconds),
    sensitivities: antennaSensitivities(planner, source, seconds),
  }));
  const baselineCount = (places.length * (places.length - 1)) / 2;
  let totalLength = Number.MIN_VALUE;
  eachBaseline(places, (_first, _second, baseline) => (totalLength += norm(baseline)));
  const room = Math.min(timeCount * baselineCount, wantedPoints + baselineCount);
  const [w, weights, seconds] = [1, 2, 3].map(() => new Float64Array(room));
  const [uv, antennas] = [new Float64Array(2 * room), new Int32Array(2 * room)];
  let [count, offset] = [0, 0];
  eachBaseline(timeCount > 0 ? places : [], (first, second, baseline) => {
    const share =
      wantedPoints *
      (EQUAL_SHARE / baselineCount + ((1 - EQUAL_SHARE) * norm(baseline)) / totalLength);
    const points = Math.min(timeCount, share < 1 ? share : Math.round(share));
    offset = (offset + GOLDEN_RATIO) % 1;
    for (let point = offset; point < points; point++) {
      const snapshot = snapshots[Math.floor((timeCount * point) / points)];
      const weight = (snapshot.sensitivities[first] * snapshot.sensitivities[second]) / points;
      if (weight === 0) continue;
      uv[2 * count] = dot(snapshot.axes[0], baseline);
      uv[2 * count + 1] = dot(snapshot.axes[1], baseline);
      w[count] = dot(snapshot.axes[2], baseline);
      antennas[2 * count] = first;
      antennas[2 * count + 1] = second;
      seconds[count] = snapshot.seconds;
      weights[count++] = weight;
    }
  });
  return {
    uv: uv.slice(0, 2 * count),
    w: w.slice(0, count),
    weights: weights.slice(0, count),
    antennas: antennas.slice(0, 2 * count),
    seconds: seconds.slice(0, count),
  };
}
