import type { EarthOrientationTable } from '../astrometry/earth-orientation.ts';
import { observerAt } from '../astrometry/horizon.ts';
import { itrfOffsetToEnu } from '../astrometry/site.ts';
import { isPolarized, sharedShapes, sharedSpectra, sourceDirections } from '../sky/sky-model.ts';
import type { Piece, Subarray } from './direct.ts';
import type { Observation } from './observation.ts';
import type { Part, Span } from './partition.ts';

export function subarrayOf(observation: Observation, { start, end }: Span): Subarray {
  const { site, antennas } = observation.telescope;
  const pairs = new Int32Array(2 * (end - start));
  // Both are indexed by antenna number.
  const [isWanted, indices]: [boolean[], number[]] = [[], []];
  for (let at = 0; at < pairs.length; at++) {
    pairs[at] = observation.baselines[start + (at >> 1)][at & 1];
    isWanted[pairs[at]] = true;
  }
  const used = [...antennas.keys()].filter((place) => isWanted[antennas[place].number]);
  used.forEach((place, index) => (indices[antennas[place].number] = index));
  for (let at = 0; at < pairs.length; at++) pairs[at] = indices[pairs[at]] ?? -1;
  const beams = [...new Set(used.map((place) => observation.beamOfAntenna[place]))];
  return {
    positions: Float64Array.from(
      used.flatMap((place) => itrfOffsetToEnu(site, antennas[place].position)),
    ),
    beams: beams.map((beam) => observation.beams[beam]),
    beamOfAntenna: Int32Array.from(used, (place) =>
      beams.indexOf(observation.beamOfAntenna[place]),
    ),
    pairs,
  };
}

/** Gives the piece for each part of an observation. The sky is shared among them. */
export function pieceMaker(
  observation: Observation,
  table: EarthOrientationTable,
): (part: Part) => Piece {
  const { telescope, sky, timeJd, beams } = observation;
  const icrs = sourceDirections(sky);
  const feedOf = (name: string): number => beams[0].feeds.findIndex((feed) => feed.name === name);
  const whole = {
    feedPairs: observation.polarizations.map((name) => 2 * feedOf(name[0]) + feedOf(name[1])),
    isPolarized: isPolarized(sky),
    ignoresHorizon: observation.steering?.ignoresHorizon,
    isIau: observation.polarimetry === 'iau',
    spectra: sharedSpectra(sky),
    shapes: sharedShapes(sky),
  };
  const subarrays = new Map<number, Subarray>();
  return ({ times, baselines, channels, sources }) => {
    const subarray = subarrays.get(baselines.start) ?? subarrayOf(observation, baselines);
    subarrays.set(baselines.start, subarray);
    return {
      ...whole,
      subarray,
      observers: Array.from(timeJd.subarray(times.start, times.end), (jd) =>
        observerAt(telescope.site, jd, table),
      ),
      frequencies: observation.channels.frequency.slice(channels.start, channels.end),
      firstSource: sources.start,
      icrs: icrs.subarray(3 * sources.start, 3 * sources.end),
    };
  };
}
