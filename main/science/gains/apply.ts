import { InputError } from '../errors.ts';
import { gather, type Indices, range } from '../numerics/indices.ts';
import type { FeedName } from '../telescopes/telescope.ts';
import { antennasWithData, timeAxis } from '../visibilities/axes.ts';
import {
  allocateBlock,
  copySamples,
  type VisibilityBlock,
  type VisibilityDataset,
} from '../visibilities/dataset.ts';
import { groupByRanks, groupCount, membersOf } from '../visibilities/groups.ts';
import type { VisibilityMetadata } from '../visibilities/metadata.ts';
import { changeSamples, type ResolvedRequest, viewOf } from '../visibilities/view.ts';
import { toOrdinaryWindows } from '../visibilities/windows.ts';
import type { GainDataset } from './dataset.ts';
import { type DelayConvention, delaysToGains } from './delays.ts';
import { type JonesTable, jonesTable, sandwich } from './jones.ts';
import { feedRenamer, matchChannels, matchTimes } from './match.ts';
import type { GainMetadata } from './metadata.ts';

export interface GainOptions {
  /** `calibrate`, the default, takes the gains out of the data. `corrupt` puts them in. */
  direction?: 'calibrate' | 'corrupt';
  /** Pass over the leakage terms, as pyuvdata's uvcalibrate does. */
  diagonalOnly?: boolean;
  /** Let a time that no solution covers take the nearest. */
  nearestTime?: boolean;
  delayConvention?: DelayConvention;
}

/** The Jones terms to read, and where they and the data's polarizations lie in a 2 × 2 matrix. */
interface Terms {
  jones: Indices;
  elements: number[];
  elementOfPolarization: number[];
  isFull: boolean;
}

/** The most solutions to read at once. */
const SOLUTIONS_PER_READ = 2 ** 20;

const elementOf = (name: string): number =>
  2 * Number('yl'.includes(name[0])) + Number('yl'.includes(name[1]));

function matchTerms(gains: GainMetadata, data: VisibilityMetadata, diagonalOnly = false): Terms {
  const rename = feedRenamer(gains, data);
  const names = data.polarizations.map((name) =>
    name.replace(/[xy]/g, (feed) => rename(feed as FeedName)),
  );
  const held: string[] = gains.windowJones ? [] : gains.jones;
  const lacking = names.findIndex((name) =>
    [0, 1].some((end) => !held.includes(name[end].repeat(2))),
  );
  if (lacking >= 0) {
    const found = gains.windowJones ? 'another term in each window' : held.join(', ');
    throw new InputError(
      `The data have the polarization ${data.polarizations[lacking]}, and the gains (${found}) ` +
        'lack a term for its feeds. Select the polarizations that they share.',
    );
  }
  const feeds = names.join('');
  const jones = range(0, held.length).filter((term) => {
    const [row, column] = held[term];
    return feeds.includes(row) && (row === column || !diagonalOnly);
  });
  const elements = Array.from(jones, (term) => elementOf(held[term]));
  const isFull = elements.some((element) => element % 3 !== 0);
  if (/[xy]/.test(feeds) && /[rl]/.test(feeds)) {
    throw new InputError('The data mix linear and circular feeds. Select one kind.');
  }
  if (isFull && names.length !== 4) {
    throw new InputError(
      `Leakage mixes all four correlations, and the data have only ${data.polarizations.join(', ')}. ` +
        'Use the diagonal terms alone.',
    );
  }
  return { jones, elements, elementOfPolarization: names.map(elementOf), isFull };
}

/** Where a row starts in its block, and its two antennas in a table, each counted in channels. */
interface RowPlaces {
  row: number;
  first: number;
  second: number;
}

/** V ← g₁ g₂* V */
function applyDiagonal(
  { data, flags, channelCount }: VisibilityBlock,
  elements: number[],
  { matrices: m, flags: bad }: JonesTable,
  { row, first, second }: RowPlaces,
): void {
  let at = row * elements.length;
  for (let channel = 0; channel < channelCount; channel++) {
    for (let place = 0; place < elements.length; place++, at++) {
      const p = elements[place] >> 1;
      const q = elements[place] & 1;
      if (bad[2 * (first + channel) + p] || bad[2 * (second + channel) + q]) {
        flags[at] = 1;
        continue;
      }
      const a = 8 * (first + channel) + 6 * p;
      const b = 8 * (second + channel) + 6 * q;
      const cos = m[a] * m[b] + m[a + 1] * m[b + 1];
      const sin = m[a + 1] * m[b] - m[a] * m[b + 1];
      const real = data[2 * at];
      data[2 * at] = real * cos - data[2 * at + 1] * sin;
      data[2 * at + 1] = real * sin + data[2 * at + 1] * cos;
    }
  }
}

const visibility = new Float64Array(8);

/** V ← J₁ V J₂ᴴ. One flagged correlation flags all four. */
function applyFull(
  { data, flags, channelCount }: VisibilityBlock,
  elements: number[],
  { matrices, flags: bad }: JonesTable,
  { row, first, second }: RowPlaces,
): void {
  for (let channel = 0, at = 4 * row; channel < channelCount; channel++, at += 4) {
    const isBad = bad[2 * (first + channel)] | bad[2 * (second + channel)];
    if (isBad | flags[at] | flags[at + 1] | flags[at + 2] | flags[at + 3])
      flags.fill(1, at, at + 4);
    if (isBad) continue;
    for (let place = 0; place < 4; place++) {
      visibility[2 * elements[place]] = data[2 * (at + place)];
      visibility[2 * elements[place] + 1] = data[2 * (at + place) + 1];
    }
    sandwich(visibility, matrices, 8 * (first + channel), 8 * (second + channel));
    if (first === second) visibility[1] = visibility[7] = 0;
    for (let place = 0; place < 4; place++) {
      data[2 * (at + place)] = visibility[2 * elements[place]];
      data[2 * (at + place) + 1] = visibility[2 * elements[place] + 1];
    }
  }
}

function metadataAfter(
  data: VisibilityMetadata,
  { scale, polarizationConvention }: GainMetadata,
  isCalibrating: boolean,
): VisibilityMetadata {
  if (!isCalibrating) return { ...data, units: 'uncalib', polarizationConvention: undefined };
  if (scale !== 'Jy' && scale !== 'K str') return data;
  return { ...data, units: scale, polarizationConvention };
}

/** Gives the function that applies the gains to a block, in place. */
function blockApplier(
  data: VisibilityMetadata,
  gains: GainDataset,
  terms: Terms,
  { direction = 'calibrate', nearestTime = false }: GainOptions,
): (block: VisibilityBlock, request: ResolvedRequest) => void {
  const { antenna1, antenna2 } = data.rows;
  const solved = new Map(Array.from(gains.metadata.antennas, (number, place) => [number, place]));
  if (!antennasWithData(data.rows).some((number) => solved.has(number))) {
    throw new InputError('None of the antennas with data has gains. Are they of the same array?');
  }
  const channelOf = matchChannels(gains.metadata, data.channels);
  const axis = timeAxis(data.rows);
  const timeOfRow = gather(matchTimes(gains.metadata.times, axis.values, nearestTime), axis.ofRow);
  const inverts = (gains.metadata.convention === 'divide') === (direction === 'calibrate');
  const apply = terms.isFull ? applyFull : applyDiagonal;
  return (block, { rows, channels, polarizations, channelCount }) => {
    const pairs = { antenna1: gather(antenna1, rows), antenna2: gather(antenna2, rows) };
    const numbers = antennasWithData(pairs).filter((number) => solved.has(number));
    const starts = new Map(numbers.map((number, place) => [number, place * channelCount]));
    const antennas = Int32Array.from(numbers, (number) => solved.get(number) ?? 0);
    const wanted = { antennas, channels: gather(channelOf, channels), jones: terms.jones };
    const elements = Array.from(polarizations, (place) => terms.elementOfPolarization[place]);
    const times = gather(timeOfRow, rows);
    const groups = groupByRanks([times]);
    const step = Math.ceil(SOLUTIONS_PER_READ / (1 + 4 * antennas.length * channelCount));
    for (let start = 0; start < groupCount(groups); start += step) {
      const batch = range(start, Math.min(start + step, groupCount(groups)));
      const batchTimes = batch.map((group) => times[membersOf(groups, group)[0]]);
      const solutions = antennas.length > 0 && gains.read({ ...wanted, times: batchTimes });
      batch.forEach((group, time) => {
        const table = solutions && jonesTable(solutions, time, terms.elements, inverts);
        for (const place of membersOf(groups, group)) {
          const [first, second] = [pairs.antenna1, pairs.antenna2].map((end) =>
            starts.get(end[place]),
          );
          const row = place * channelCount;
          if (table && first !== undefined && second !== undefined) {
            apply(block, elements, table, { row, first, second });
          } else block.flags.fill(1, row * elements.length, (row + channelCount) * elements.length);
        }
      });
    }
  };
}

/** The same sky, with I as the sum of the parallel hands or as their mean. */
export function withIntensityConvention(
  source: VisibilityDataset,
  convention: 'sum' | 'avg',
): VisibilityDataset {
  const { metadata } = source;
  if (metadata.polarizationConvention === convention) return source;
  if (!metadata.polarizationConvention) {
    throw new InputError(
      `It is not recorded whether I is xx + yy or half that, so there is no converting to "${convention}". ` +
        'Leave the convention as it is.',
    );
  }
  const factor = convention === 'avg' ? 2 : 0.5;
  return changeSamples(source, { ...metadata, polarizationConvention: convention }, ({ data }) => {
    for (let at = 0; at < data.length; at++) data[at] *= factor;
  });
}

/**
 * Applies antenna gains or delays: V₁₂ observed = J₁ V₁₂ true J₂ᴴ. Antennas are matched by number.
 * A sample whose gain is flagged, zero or missing is flagged, and keeps its value. Closing the view
 * leaves the gains open.
 */
export function withGains(
  dataset: VisibilityDataset,
  solutions: GainDataset,
  options: GainOptions = {},
): VisibilityDataset {
  // Gains can be put back only into data on the scale that they gave.
  const given = solutions.metadata.polarizationConvention;
  const rescales = options.direction === 'corrupt' && dataset.metadata.polarizationConvention;
  const source = toOrdinaryWindows(
    rescales && given ? withIntensityConvention(dataset, given) : dataset,
  );
  const data = source.metadata;
  const gains =
    solutions.metadata.solution === 'delay'
      ? delaysToGains(solutions, data.channels, options.delayConvention)
      : solutions;
  const terms = matchTerms(gains.metadata, data, options.diagonalOnly);
  const applyTo = blockApplier(data, gains, terms, options);
  const metadata = metadataAfter(data, gains.metadata, options.direction !== 'corrupt');
  return viewOf(source, metadata, (wanted) => {
    const isWhole = !terms.isFull || new Set(wanted.polarizations).size === 4;
    const request = isWhole ? wanted : { ...wanted, polarizations: range(0, 4) };
    const read = source.read(request);
    if (read.flags.length > 0) applyTo(read, request);
    if (isWhole) return read;
    const block = allocateBlock(wanted, source.precision);
    const [rows, channels] = [range(0, wanted.rowCount), range(0, wanted.channelCount)];
    copySamples(read, { rows, channels, polarizations: wanted.polarizations }, block);
    return block;
  });
}
