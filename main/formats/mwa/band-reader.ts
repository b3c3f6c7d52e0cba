import { SPEED_OF_LIGHT, TURN } from '../../science/constants.ts';
import { InputError } from '../../science/errors.ts';
import { extent, type Indices, indicesWhere } from '../../science/numerics/indices.ts';
import type { Hdu } from '../fits/file.ts';
import { fineChannelFlags } from './flags.ts';
import { type Band, NUMBERS_PER_PAIR } from './integrations.ts';
import { isFlaggedTile } from './metafits.ts';
import type { Observation } from './observation.ts';
import type { FineRange, ProductReader } from './products.ts';
import type { Quantised } from './quantisation.ts';
import { correctPair, inputLevels } from './van-vleck.ts';

/** Until October 2014 the legacy correlator divided its sums by four, and did not say so. */
const EARLY_LEGACY_SCALE = 0.25;
/** Adding this and taking it away rounds to a whole number. */
const ROUNDER = 1.5 * 2 ** 52;

/** Some pairs and fine channels of one integration in one coarse channel. */
export interface Piece {
  time: number;
  pairs: Indices;
  fine: FineRange;
  /** [pair][fine channel][xx, yy, xy, yx][real, imaginary] */
  products: Float32Array;
  /** [pair][fine channel] */
  flags: Uint8Array;
}

/** [tile][fine channel][real, imaginary]: f = exp(2πi ν L / c) / (gain · √passband). */
function tileFactors(
  { metafits, metafitsPath, settings }: Observation,
  band: Band,
  frequencies: Float64Array,
): Float64Array {
  const coarse = metafits.coarseChannels.indexOf(band.channel);
  const factors = new Float64Array(2 * metafits.tiles.length * frequencies.length);
  metafits.tiles.forEach(({ x, name }, tile) => {
    const gain = settings.removeDigitalGains ? x.digitalGains.at(coarse) : 1;
    if (gain === undefined) {
      throw new InputError(
        `expected a gain of ${name} for coarse channel ${band.channel}, found none.`,
        { file: metafitsPath },
      );
    }
    frequencies.forEach((frequency, fine) => {
      const phase = settings.correctCableLengths
        ? (TURN * frequency * x.electricalLength) / SPEED_OF_LIGHT
        : 0;
      const size = 1 / (gain * Math.sqrt(settings.passband?.[fine] ?? 1));
      factors[2 * (tile * frequencies.length + fine)] = size * Math.cos(phase);
      factors[2 * (tile * frequencies.length + fine) + 1] = size * Math.sin(phase);
    });
  });
  return factors;
}

/** Reads one coarse channel, corrected and in our convention. */
export class BandReader {
  readonly #observation: Observation;
  readonly #band: Band;
  readonly #readProducts: ProductReader;
  readonly #tiles: { first: Indices; second: Indices };
  readonly #frequencies: Float64Array;
  readonly #fineFlags: Uint8Array;
  #factors?: Float64Array;
  #levels?: { key: string; inputs: Quantised[] };

  constructor(
    observation: Observation,
    band: Band,
    frequencies: Float64Array,
    tiles: { first: Indices; second: Indices },
    readProducts: ProductReader,
  ) {
    this.#observation = observation;
    this.#band = band;
    this.#frequencies = frequencies;
    this.#tiles = tiles;
    this.#readProducts = readProducts;
    this.#fineFlags = fineChannelFlags(
      observation.settings,
      observation.metafits,
      observation.fineCount,
    );
  }

  /** Fills a piece's products and flags; false if the integration is missing. */
  read(piece: Piece): boolean {
    const image = this.#band.images[piece.time];
    if (!image) return false;
    this.#readSums(image, piece.pairs, piece.fine, piece.products);
    this.#flag(piece);
    if (this.#observation.settings.correctVanVleck) this.#correctQuantisation(image, piece);
    this.#applyFactors(piece);
    return true;
  }

  /** The legacy correlator's sums are whole numbers, which its floating point blurred. */
  #readSums(image: Hdu, pairs: Indices, fine: FineRange, products: Float32Array): void {
    this.#readProducts(image, pairs, fine, products);
    if (this.#observation.isMwax) return;
    const scale = image.header.optionalNumber('BSCALE') ?? EARLY_LEGACY_SCALE;
    const inverse = 1 / scale;
    for (let at = 0; at < products.length; at++)
      products[at] = (products[at] * inverse + ROUNDER - ROUNDER) * scale;
  }

  #hasFlaggedTile(pair: number): boolean {
    const { tiles } = this.#observation.metafits;
    return (
      isFlaggedTile(tiles[this.#tiles.first[pair]]) ||
      isFlaggedTile(tiles[this.#tiles.second[pair]])
    );
  }

  #flag({ time, pairs, fine, flags }: Piece): void {
    const file = this.#observation.flagFiles.get(this.#band.channel);
    const firstRow = (file?.firstRow ?? -Infinity) + time * this.#tiles.first.length;
    const [lowest, highest] = extent(pairs);
    const isCovered = file && firstRow >= 0 && firstRow < file.table.rowCount;
    const stored = isCovered
      ? file.table.bits('FLAGS', [firstRow + lowest, firstRow + highest + 1])
      : undefined;
    const fineFlags = this.#fineFlags;
    pairs.forEach((pair, index) => {
      const ofTiles = Number(this.#hasFlaggedTile(pair));
      const from = (pair - lowest) * fineFlags.length + fine.first;
      for (let step = 0; step < fine.count; step++) {
        flags[index * fine.count + step] =
          ofTiles | fineFlags[fine.first + step] | (stored ? stored[from + step] : 0);
      }
    });
  }

  #correctQuantisation(image: Hdu, { time, pairs, fine, products, flags }: Piece): void {
    const { fineChannelWidth, integrationTime } = this.#observation.metafits;
    const { first, second } = this.#tiles;
    const scale = image.header.optionalNumber('BSCALE') ?? EARLY_LEGACY_SCALE;
    const unit = 2 * fineChannelWidth * integrationTime * scale;
    const perPair = fine.count * NUMBERS_PER_PAIR;
    const key = `${time} ${fine.first} ${fine.count}`;
    if (this.#levels?.key !== key) {
      const autos = indicesWhere(first.length, (pair) => first[pair] === second[pair]);
      const powers = new Float32Array(autos.length * perPair);
      this.#readSums(image, autos, fine, powers);
      this.#levels = { key, inputs: inputLevels(powers, unit) };
    }
    const { inputs } = this.#levels;
    pairs.forEach((pair, index) => {
      if (this.#hasFlaggedTile(pair)) return;
      const own = products.subarray(index * perPair, (index + 1) * perPair);
      correctPair(
        own,
        flags.subarray(index * fine.count, (index + 1) * fine.count),
        [first[pair], second[pair]],
        inputs,
        unit,
      );
    });
  }

  /** V = f₁* f₂ · (the correlator's product)*, since its convention is the conjugate of ours. */
  #applyFactors({ pairs, fine, products }: Piece): void {
    const factors = (this.#factors ??= tileFactors(
      this.#observation,
      this.#band,
      this.#frequencies,
    ));
    const { fineCount } = this.#observation;
    for (let index = 0, at = 0; index < pairs.length; index++) {
      let one = 2 * (this.#tiles.first[pairs[index]] * fineCount + fine.first);
      let other = 2 * (this.#tiles.second[pairs[index]] * fineCount + fine.first);
      for (let step = 0; step < fine.count; step++, one += 2, other += 2) {
        const real = factors[one] * factors[other] + factors[one + 1] * factors[other + 1];
        const imaginary = factors[one] * factors[other + 1] - factors[one + 1] * factors[other];
        for (const end = at + NUMBERS_PER_PAIR; at < end; at += 2) {
          const productReal = products[at];
          const productImaginary = products[at + 1];
          products[at] = real * productReal + imaginary * productImaginary;
          products[at + 1] = imaginary * productReal - real * productImaginary;
        }
      }
    }
  }
}
