import type { EarthOrientationTable } from '../astrometry/earth-orientation.ts';
import { type Observer, observerAt } from '../astrometry/horizon.ts';
import { SECONDS_PER_DAY, SPEED_OF_LIGHT, TURN } from '../constants.ts';
import { gaussLegendre } from '../numerics/quadrature.ts';
import { dot, type Matrix3, type Vector3, vectorAt } from '../numerics/vectors.ts';
import type { ComplexArray } from '../visibilities/dataset.ts';
import { type Piece, simulateDirect } from './direct.ts';
import type { Observation } from './observation.ts';
import type { Part, Span } from './partition.ts';
import { scratch } from './scratch.ts';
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

/** exp(2πi x·ŝ₀ / λ), as [antenna][channel][real, imaginary]. */
function antennaPhasors(
  { subarray: { positions }, frequencies }: Piece,
  centre: Vector3,
): Float64Array {
  const phasors = scratch('stopping', (2 * frequencies.length * positions.length) / 3);
  for (let antenna = 0, at = 0; at < phasors.length; antenna++) {
    const slope = (TURN * dot(vectorAt(positions, antenna), centre)) / SPEED_OF_LIGHT;
    for (const frequency of frequencies) {
      phasors[at++] = Math.cos(slope * frequency);
      phasors[at++] = Math.sin(slope * frequency);
    }
  }
  return phasors;
}

/** total += weight · V exp(−2πi (x₂ − x₁)·ŝ₀ / λ) */
function addStopped(
  piece: Piece,
  stopped: Vector3[],
  weight: number,
  sample: ComplexArray,
  total: ComplexArray,
): void {
  const { pairs } = piece.subarray;
  const perAntenna = 2 * piece.frequencies.length;
  const perChannel = 2 * piece.feedPairs.length;
  let at = 0;
  for (const centre of stopped) {
    const phasors = antennaPhasors(piece, centre);
    for (let pair = 0; pair < pairs.length; pair += 2) {
      let a = pairs[pair] * perAntenna;
      let b = pairs[pair + 1] * perAntenna;
      for (const last = a + perAntenna; a < last; a += 2, b += 2) {
        const cos = weight * (phasors[a] * phasors[b] + phasors[a + 1] * phasors[b + 1]);
        const sin = weight * (phasors[a + 1] * phasors[b] - phasors[a] * phasors[b + 1]);
        for (const end = at + perChannel; at < end; at += 2) {
          const real = sample[at];
          const imaginary = sample[at + 1];
          total[at] += real * cos - imaginary * sin;
          total[at + 1] += real * sin + imaginary * cos;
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
