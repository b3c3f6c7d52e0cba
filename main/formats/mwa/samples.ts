import { extent, gather, type Indices, indicesWhere } from '../../science/numerics/indices.ts';
import { blankBlock } from '../../science/visibilities/blocks.ts';
import type { VisibilityBlock } from '../../science/visibilities/dataset.ts';
import { groupByRanks, groupCount, membersOf } from '../../science/visibilities/groups.ts';
import type { ResolvedRequest } from '../../science/visibilities/view.ts';
import { BandReader, type Piece } from './band-reader.ts';
import { timeFlags } from './flags.ts';
import { NUMBERS_PER_PAIR } from './integrations.ts';
import { keptPairs, type Observation } from './observation.ts';
import { type FineRange, legacyReaders, mwaxReader, tilePairs } from './products.ts';

/** The requested channels that lie in one coarse channel. */
interface Share {
  reader: BandReader;
  fine: FineRange;
  /** For each: its place in the block, and in `fine`. */
  places: Indices;
  steps: Indices;
}

function sharesOf(readers: BandReader[], fineCount: number, channels: Indices): Share[] {
  return readers.flatMap((reader, band) => {
    const places = indicesWhere(
      channels.length,
      (place) => Math.floor(channels[place] / fineCount) === band,
    );
    const fines = gather(channels, places).map((channel) => channel % fineCount);
    const [first, last] = extent(fines);
    return places.length === 0
      ? []
      : {
          reader,
          fine: { first, count: last - first + 1 },
          places,
          steps: fines.map((fine) => fine - first),
        };
  });
}

function placePiece(
  { products, flags, fine }: Piece,
  { places, steps }: Share,
  rows: Indices,
  polarizations: Indices,
  timeFlag: number,
  block: VisibilityBlock,
): void {
  const { data, flags: blockFlags, sampleCounts, channelCount, polarizationCount } = block;
  for (let pair = 0; pair < rows.length; pair++) {
    for (let channel = 0; channel < places.length; channel++) {
      const from = pair * fine.count + steps[channel];
      const flag = flags[from] | timeFlag;
      let to = (rows[pair] * channelCount + places[channel]) * polarizationCount;
      for (let place = 0; place < polarizationCount; place++, to++) {
        const product = from * NUMBERS_PER_PAIR + 2 * polarizations[place];
        data[2 * to] = products[product];
        data[2 * to + 1] = products[product + 1];
        blockFlags[to] = flag;
        sampleCounts[to] = 1;
      }
    }
  }
}

export function sampleReader(
  observation: Observation,
  frequencies: Float64Array,
): (request: ResolvedRequest) => VisibilityBlock {
  const { metafits, fineCount, isMwax, bands } = observation;
  const kept = keptPairs(observation);
  const tiles = tilePairs(metafits.tiles.length);
  const flagOfTime = timeFlags(observation.settings, metafits, observation);
  const newProductReader = isMwax
    ? () => mwaxReader(fineCount)
    : legacyReaders(metafits.tiles, observation.metafitsPath);
  const readers = bands.map((band, index) => {
    const own = frequencies.subarray(index * fineCount, (index + 1) * fineCount);
    return new BandReader(observation, band, own, tiles, newProductReader());
  });

  return (request) => {
    const block = blankBlock(request, 'single');
    if (block.flags.length === 0) return block;
    const shares = sharesOf(readers, fineCount, request.channels);
    const times = request.rows.map((row) => row / kept.length);
    const byTime = groupByRanks([times]);
    for (let group = 0; group < groupCount(byTime); group++) {
      const rows = membersOf(byTime, group);
      const time = times[rows[0]];
      const pairs = rows.map((place) => kept[request.rows[place] % kept.length]);
      const flags = new Uint8Array(
        pairs.length * Math.max(...shares.map(({ fine }) => fine.count)),
      );
      const products = new Float32Array(flags.length * NUMBERS_PER_PAIR);
      for (const share of shares) {
        const { fine } = share;
        const piece = {
          time,
          pairs,
          fine,
          flags,
          products: products.subarray(0, pairs.length * fine.count * NUMBERS_PER_PAIR),
        };
        if (share.reader.read(piece))
          placePiece(piece, share, rows, request.polarizations, flagOfTime[time], block);
      }
    }
    return block;
  };
}
