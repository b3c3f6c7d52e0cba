import { withGainConvention } from '../../gains/convention.ts';
import { type GainBlock, type GainDataset, resolveGainRequest } from '../../gains/dataset.ts';
import { type DelayConvention, delaysToGains } from '../../gains/delays.ts';
import { feedRenamer, matchChannels, matchTimes } from '../../gains/match.ts';
import type { JonesTerm, SolutionTimes } from '../../gains/metadata.ts';
import { pickGains } from '../../gains/pick.ts';
import { piecesOf } from '../../gains/pieces.ts';
import { InputError } from '../../errors.ts';
import { indicesWhere } from '../../numerics/indices.ts';
import type { FeedName } from '../../telescopes/telescope.ts';
import { antennasWithData } from '../../visibilities/axes.ts';
import type { VisibilityMetadata } from '../../visibilities/metadata.ts';
import type { Lattice } from './lattice.ts';
import type { AbsoluteSolution } from './solve.ts';

/** Flags zeros and what is not finite, and puts 1 in their place. */
function mend({ values, flags }: GainBlock): void {
  for (let at = 0; at < flags.length; at++) {
    const power = values[2 * at] ** 2 + values[2 * at + 1] ** 2;
    if (power > 0 && power < Infinity) continue;
    flags[at] = values[2 * at] = 1;
    values[2 * at + 1] = 0;
  }
}

/** Gains to divide by, on the data's antennas, times, channels and those parallel hands that they have. */
export function gainsOnDataAxes(
  solutions: GainDataset,
  data: VisibilityMetadata,
  { timeJd, lst, integrationTime }: SolutionTimes,
  options: { nearestTime?: boolean; delayConvention?: DelayConvention },
): GainDataset {
  const source =
    solutions.metadata.solution === 'delay'
      ? delaysToGains(solutions, data.channels, options.delayConvention)
      : solutions;
  const given = source.metadata;
  const rename = feedRenamer(given, data);
  const held: string[] = given.windowJones ? [] : given.jones;
  const termOf = (name: string): number => held.indexOf(rename(name[0] as FeedName).repeat(2));
  const jones = data.polarizations.filter((name) => name[0] === name[1] && termOf(name) >= 0);
  const present = new Set(antennasWithData(data.rows));
  const antennas = indicesWhere(given.antennas.length, (at) => present.has(given.antennas[at]));
  if (jones.length === 0 || antennas.length === 0) {
    throw new InputError(
      jones.length === 0
        ? `the gains (${given.jones.join(', ')}) have no term for a parallel hand of the data (${data.polarizations.join(', ')}).`
        : 'none of the antennas with data has gains. Are they of the same array?',
    );
  }
  const picked = pickGains(source, {
    antennas,
    channels: matchChannels(given, data.channels),
    times: matchTimes(given.times, timeJd, options.nearestTime ?? false),
    jones: Int32Array.from(jones, termOf),
  });
  const dividing = withGainConvention(picked, 'divide');
  return {
    metadata: {
      ...dividing.metadata,
      telescope: data.telescope,
      channels: data.channels,
      wideBand: false,
      times: { timeJd, lst, integrationTime },
      jones: jones as JonesTerm[],
      phaseCentres: undefined,
    },
    read(request) {
      const block = dividing.read(request);
      mend(block);
      return block;
    },
    close: () => solutions.close(),
  };
}

/** [Jones term][antenna] */
export function countUnflagged(gains: GainDataset): Float64Array[] {
  const { jones, antennas } = gains.metadata;
  const counts = jones.map(() => new Float64Array(antennas.length));
  for (const { corner, block } of piecesOf(gains)) {
    const perAntenna = block.flags.length / block.antennaCount;
    for (let at = 0; at < block.flags.length; at++) {
      if (!block.flags[at]) counts[at % jones.length][corner[0] + Math.floor(at / perAntenna)]++;
    }
  }
  return counts;
}

/** What was found for one Jones term. */
export interface Degeneracies {
  /** Antennas without coordinates are flagged. */
  lattice: Pick<Lattice, 'coordinates' | 'dimensions'>;
  /** [time] */
  solutions: (AbsoluteSolution | undefined)[];
  /** [time]: flagged in spite of a solution. */
  isRejected?: boolean[];
}

/** g ← g A exp(i Φ·x) */
export function withDegeneracies(relative: GainDataset, terms: Degeneracies[]): GainDataset {
  const read: GainDataset['read'] = (request) => {
    const wanted = resolveGainRequest(relative.metadata, request);
    const block = relative.read(wanted);
    const { values, flags, channelCount, timeCount, jonesCount } = block;
    wanted.antennas.forEach((antenna, antennaPlace) => {
      wanted.jones.forEach((term, termPlace) => {
        const { lattice, solutions, isRejected } = terms[term];
        const x = lattice.coordinates.get(relative.metadata.antennas[antenna]);
        let at = antennaPlace * channelCount * timeCount * jonesCount + termPlace;
        for (const channel of wanted.channels) {
          for (let place = 0; place < timeCount; place++, at += jonesCount) {
            const solution = solutions[wanted.times[place]];
            const amplitude = solution?.amplitudes[channel];
            if (!x || !amplitude || isRejected?.[wanted.times[place]]) flags[at] = 1;
            if (!x || !amplitude) continue;
            let phase = 0;
            for (let axis = 0; axis < x.length; axis++) {
              phase += solution.slopes[channel * x.length + axis] * x[axis];
            }
            multiplyAt(values, at, amplitude * Math.cos(phase), amplitude * Math.sin(phase));
          }
        }
      });
    });
    return block;
  };
  return { ...relative, read };
}

function multiplyAt(values: Float64Array, at: number, cos: number, sin: number): void {
  const real = values[2 * at];
  values[2 * at] = real * cos - values[2 * at + 1] * sin;
  values[2 * at + 1] = real * sin + values[2 * at + 1] * cos;
}

/** Gives one antenna zero phase in each term. Where it is flagged, so is every other. */
export function withReference(gains: GainDataset, place: number): GainDataset {
  // A writer asks for the same channels and times of one antenna after another.
  let last: { key: string; block: GainBlock } | undefined;
  const read: GainDataset['read'] = (request) => {
    const wanted = resolveGainRequest(gains.metadata, request);
    const key = [wanted.channels, wanted.times, wanted.jones].join(';');
    if (last?.key !== key) {
      last = { key, block: gains.read({ ...wanted, antennas: Int32Array.of(place) }) };
    }
    const { values, flags } = last.block;
    const block = gains.read(wanted);
    for (let cell = 0; cell < flags.length; cell++) {
      const size = Math.sqrt(values[2 * cell] ** 2 + values[2 * cell + 1] ** 2);
      for (let at = cell; at < block.flags.length; at += flags.length) {
        multiplyAt(block.values, at, values[2 * cell] / size, -values[2 * cell + 1] / size);
        block.flags[at] |= flags[cell];
      }
    }
    return block;
  };
  return { ...gains, read };
}
