import { angleBetween } from '../astrometry/station.ts';
import { SPEED_OF_LIGHT } from '../constants.ts';
import {
  cross,
  type Matrix3,
  norm,
  scale,
  subtract,
  transform,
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
export function antennaGains(planner: Planner, source: number, seconds: number): Float64Array {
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

const FEWEST_TIMES = 12;
const MOST_TIMES = 600;

/**
 * Samples the tracks at evenly spaced times, no closer than the integrations. Where there are too
 * many baselines, each time takes a different share of them.
 */
export function coverageOf(
  planner: Planner,
  source: number,
  spans: Span[],
  mostPoints = 60_000,
): Coverage {
  const { antennas: members } = planner.observatory.telescope;
  const { frequency, integrationSeconds } = planner.tuning;
  const baselineCount = (members.length * (members.length - 1)) / 2;
  const timeCount = Math.min(
    Math.ceil(totalSeconds(spans) / integrationSeconds),
    Math.max(FEWEST_TIMES, Math.min(MOST_TIMES, Math.floor(mostPoints / baselineCount))),
  );
  const stride = Math.ceil((timeCount * baselineCount) / mostPoints);
  const room = baselineCount * timeCount && timeCount * Math.ceil(baselineCount / stride);
  const [w, weights, seconds] = [1, 2, 3].map(() => new Float64Array(room));
  const [uv, antennas] = [new Float64Array(2 * room), new Int32Array(2 * room)];
  let count = 0;
  evenTimes(spans, timeCount).forEach((time, step) => {
    const axes = uvwAxes(planner, source, time);
    const places = members.map(({ position }) =>
      scale(transform(axes, position), frequency / SPEED_OF_LIGHT),
    );
    const sensitivities = antennaSensitivities(planner, source, time);
    for (let first = 0, baseline = step; first < members.length; first++) {
      for (let second = first + 1; second < members.length; second++) {
        const weight = sensitivities[first] * sensitivities[second];
        if (baseline++ % stride !== 0 || weight === 0) continue;
        uv[2 * count] = places[second][0] - places[first][0];
        uv[2 * count + 1] = places[second][1] - places[first][1];
        w[count] = places[second][2] - places[first][2];
        antennas[2 * count] = first;
        antennas[2 * count + 1] = second;
        seconds[count] = time;
        weights[count++] = weight;
      }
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
