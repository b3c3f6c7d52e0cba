import type { EarthOrientationTable } from '../astrometry/earth-orientation.ts';
import { type Observer, observerAt } from '../astrometry/horizon.ts';
import { SECONDS_PER_DAY, SPEED_OF_LIGHT, TURN } from '../constants.ts';
import { gaussLegendre } from '../numerics/quadrature.ts';
import { dot, type Matrix3, subtract, type Vector3, vectorAt } from '../numerics/vectors.ts';
import type { ComplexArray } from '../visibilities/dataset.ts';
import { type Piece, simulateDirect } from './direct.ts';
import type { Observation } from './observation.ts';
import type { Part, Span } from './partition.ts';
import type { Subsampling } from './smearing.ts';
import { dishAxes, directionOf } from './steering.ts';

/** One instant within each of a piece's integrations. */
interface Instants {
  weight: number;
  observers: Observer[];
  dishAxes?: Matrix3[];
  /** Where the fringes are stopped, as east, north and up; the null vector where they are not. */
  stopped: Vector3[];
}

/** How a correlator makes a piece's samples: it stops the fringes, and then takes their mean. */
export interface Integration {
  instants: Instants[];
  tones: { weight: number; frequencies: Float64Array }[];
}

function instantsAt(
  { centres, steering, telescope: { site } }: Observation,
  jds: number[],
  firstTime: number,
  table: EarthOrientationTable,
): Omit<Instants, 'weight'> {
  const stopped = jds.map((jd, place): Vector3 => {
    const centre = centres?.[firstTime + place];
    return centre && centre.kind !== 'unprojected'
      ? directionOf(centre, jd, site, table)
      : [0, 0, 0];
  });
  const pointingAt = (jd: number, place: number): Vector3 => {
    if (steering?.target) return directionOf(steering.target, jd, site, table);
    return stopped[place].some(Boolean) ? stopped[place] : [0, 0, 1];
  };
  return {
    observers: jds.map((jd) => observerAt(site, jd, table)),
    dishAxes:
      steering && jds.map((jd, place) => dishAxes(pointingAt(jd, place), steering.mount, site)),
    stopped,
  };
}

/** Gives each part's integration, or nothing where a sample is just the sum at its centre. */
export function integrationMaker(
  observation: Observation,
  subsampling: Subsampling,
  table: EarthOrientationTable,
): (part: Part) => Integration | undefined {
  const { timeJd, integrationTime, channels, centres, steering } = observation;
  if (!centres && !steering && subsampling.times * subsampling.frequencies === 1)
    return () => undefined;
  const [overTime, overBand] = [subsampling.times, subsampling.frequencies].map(gaussLegendre);
  const instantsOf = ({ start, end }: Span): Instants[] =>
    overTime.map(({ offset, weight }) => {
      const jds = Array.from(
        timeJd.subarray(start, end),
        (jd, place) => jd + (offset * integrationTime[start + place]) / SECONDS_PER_DAY,
      );
      return { weight, ...instantsAt(observation, jds, start, table) };
    });
  let last: { start: number; instants: Instants[] } | undefined;
  return ({ times, channels: { start, end } }) => {
    if (last?.start !== times.start) last = { start: times.start, instants: instantsOf(times) };
    const tones = overBand.map(({ offset, weight }) => ({
      weight,
      frequencies: channels.frequency
        .slice(start, end)
        .map((hertz, place) => hertz + offset * channels.width[start + place]),
    }));
    return { instants: last.instants, tones };
  };
}

/** total += weight · V exp(−2πi (x₂ − x₁)·ŝ₀ / λ) */
function addStopped(
  { subarray: { positions, pairs }, frequencies, feedPairs }: Piece,
  stopped: Vector3[],
  weight: number,
  sample: ComplexArray,
  total: ComplexArray,
): void {
  let at = 0;
  for (const centre of stopped) {
    for (let pair = 0; pair < pairs.length; pair += 2) {
      const baseline = subtract(
        vectorAt(positions, pairs[pair + 1]),
        vectorAt(positions, pairs[pair]),
      );
      const slope = (-TURN * dot(baseline, centre)) / SPEED_OF_LIGHT;
      for (const frequency of frequencies) {
        const cos = weight * Math.cos(slope * frequency);
        const sin = weight * Math.sin(slope * frequency);
        for (const end = at + 2 * feedPairs.length; at < end; at += 2) {
          total[at] += sample[at] * cos - sample[at + 1] * sin;
          total[at + 1] += sample[at] * sin + sample[at + 1] * cos;
        }
      }
    }
  }
}

let spare = new ArrayBuffer(0);

function spareLike(samples: ComplexArray): ComplexArray {
  if (spare.byteLength < samples.byteLength) spare = new ArrayBuffer(samples.byteLength);
  return samples instanceof Float32Array
    ? new Float32Array(spare, 0, samples.length)
    : new Float64Array(spare, 0, samples.length);
}

/** As {@link simulateDirect}, phased and averaged over each integration and channel. */
export function integrate(
  piece: Piece,
  { instants, tones }: Integration,
  visibilities: ComplexArray,
  risen: Uint8Array,
  checkpoint: () => void,
): void {
  const sample = spareLike(visibilities);
  visibilities.fill(0);
  for (const { weight, observers, dishAxes, stopped } of instants) {
    for (const tone of tones) {
      checkpoint();
      const moved = { ...piece, observers, dishAxes, frequencies: tone.frequencies };
      simulateDirect(moved, sample, risen, checkpoint);
      addStopped(moved, stopped, weight * tone.weight, sample, visibilities);
    }
  }
}
