import { InputError } from '../../science/errors.ts';
import { extent, gather, type Indices, runsOf } from '../../science/numerics/indices.ts';
import type { Hdu } from '../fits/file.ts';
import { readPixels } from '../fits/image.ts';
import { NUMBERS_PER_PAIR, pairCount } from './integrations.ts';
import type { Tile } from './metafits.ts';

/** Consecutive fine channels of one coarse channel. */
export interface FineRange {
  first: number;
  count: number;
}

/**
 * Fills `target`, [pair][fine channel][xx, yy, xy, yx][real, imaginary], as the correlator's
 * convention has them. Pairs are numbered (0,0), (0,1), … (1,1), … in the tiles' order.
 */
export type ProductReader = (
  image: Hdu,
  pairs: Indices,
  fine: FineRange,
  target: Float32Array,
) => void;

export const POLARIZATIONS = ['xx', 'yy', 'xy', 'yx'] as const;

/** The two tiles of each pair. */
export function tilePairs(tileCount: number): { first: Indices; second: Indices } {
  const [first, second] = [
    new Int32Array(pairCount(tileCount)),
    new Int32Array(pairCount(tileCount)),
  ];
  for (let one = 0, pair = 0; one < tileCount; one++) {
    for (let other = one; other < tileCount; other++, pair++)
      [first[pair], second[pair]] = [one, other];
  }
  return { first, second };
}

/** MWAX writes the pairs in order, each with xx, xy, yx and yy. */
export function mwaxReader(fineCount: number): ProductReader {
  let stored = new Float32Array(0);
  const perPair = fineCount * NUMBERS_PER_PAIR;
  return (image, pairs, fine, target) => {
    for (const { start, count, offset } of runsOf(pairs)) {
      if (stored.length < count * perPair) stored = new Float32Array(count * perPair);
      const values = readPixels(image, start * perPair, stored.subarray(0, count * perPair));
      for (let pair = 0, to = offset * fine.count * NUMBERS_PER_PAIR; pair < count; pair++) {
        let from = pair * perPair + fine.first * NUMBERS_PER_PAIR;
        for (let step = 0; step < fine.count; step++, from += 8, to += 8) {
          target[to] = values[from];
          target[to + 1] = values[from + 1];
          target[to + 2] = values[from + 6];
          target[to + 3] = values[from + 7];
          for (let part = 0; part < 4; part++) target[to + 4 + part] = values[from + 2 + part];
        }
      }
    }
  };
}

const FILTER_BANK_INPUTS = 64;

/** Each fine filter bank interleaves its four groups of 16 inputs on the way to the correlator. */
function filterBankOutput(input: number): number {
  const within = input % FILTER_BANK_INPUTS;
  return input - within + 4 * (within % 16) + Math.floor(within / 16);
}

/**
 * [pair][polarization]: where a product lies in a row of the image, and its imaginary sign. The
 * correlator keeps the lower triangle of its outputs' matrix, in 2 × 2 blocks.
 */
function legacyOrder(tiles: Tile[], file: string): { places: Int32Array; signs: Int8Array } {
  const outputs = new Set(tiles.flatMap(({ x, y }) => [x.input, y.input].map(filterBankOutput)));
  if (
    outputs.size !== 2 * tiles.length ||
    [...outputs].some((output) => !(output >= 0 && output < outputs.size))
  ) {
    const cause = `expected each input of the legacy correlator once, in banks of ${FILTER_BANK_INPUTS}, found others.`;
    throw new InputError(cause, { file, part: 'column "Input"' });
  }
  const { first, second } = tilePairs(tiles.length);
  const [places, signs] = [new Int32Array(4 * first.length), new Int8Array(4 * first.length)];
  for (let product = 0; product < places.length; product++) {
    const feeds = POLARIZATIONS[product % 4];
    const one = filterBankOutput(tiles[first[product >> 2]][feeds[0] as 'x' | 'y'].input);
    const other = filterBankOutput(tiles[second[product >> 2]][feeds[1] as 'x' | 'y'].input);
    const [row, column] = [Math.max(one, other), Math.min(one, other)];
    const block = pairCount(row >> 1) + (column >> 1);
    places[product] = NUMBERS_PER_PAIR * block + 4 * (row & 1) + 2 * (column & 1);
    signs[product] = other > one ? -1 : 1;
  }
  return { places, signs };
}

/** Up to this many pairs are picked from the file, as for a waterfall, without reading the rest. */
const FEW_PAIRS = 4;

/** Gives a reader for each coarse channel, which keeps its latest image: the pairs lie all over it. */
export function legacyReaders(tiles: Tile[], metafitsPath: string): () => ProductReader {
  const { places, signs } = legacyOrder(tiles, metafitsPath);
  const perChannel = 2 * places.length;

  /** Copies one fine channel of some pairs, from a row of the image that begins at `start`. */
  function place(
    values: Float32Array,
    start: number,
    pairs: Indices,
    target: Float32Array,
    stride: number,
  ): void {
    for (let index = 0; index < pairs.length; index++) {
      const first = 4 * pairs[index];
      for (let product = first, to = index * stride; product < first + 4; product++, to += 2) {
        const from = start + places[product];
        target[to] = values[from];
        target[to + 1] = signs[product] * values[from + 1];
      }
    }
  }

  const pick: ProductReader = (image, pairs, fine, target) =>
    pairs.forEach((pair, index) => {
      const [least, most] = extent(gather(places, Int32Array.of(pair), 4));
      const values = new Float32Array(most + 2 - least);
      for (let step = 0; step < fine.count; step++) {
        readPixels(image, (fine.first + step) * perChannel + least, values);
        place(
          values,
          -least,
          Int32Array.of(pair),
          target.subarray((index * fine.count + step) * NUMBERS_PER_PAIR),
          0,
        );
      }
    });

  return () => {
    let held: (FineRange & { image: Hdu }) | undefined;
    let values = new Float32Array(0);
    return (image, pairs, fine, target) => {
      if (held?.image !== image || held.first !== fine.first || held.count !== fine.count) {
        if (pairs.length <= FEW_PAIRS && image.kind === 'image')
          return pick(image, pairs, fine, target);
        if (values.length !== fine.count * perChannel)
          values = new Float32Array(fine.count * perChannel);
        held = undefined;
        readPixels(image, fine.first * perChannel, values);
        held = { ...fine, image };
      }
      for (let step = 0; step < fine.count; step++) {
        const into = target.subarray(step * NUMBERS_PER_PAIR);
        place(values, step * perChannel, pairs, into, fine.count * NUMBERS_PER_PAIR);
      }
    };
  };
}
