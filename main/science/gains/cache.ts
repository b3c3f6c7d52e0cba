import { extent, range } from '../numerics/indices.ts';
import {
  allocateGains,
  copyGains,
  type GainBlock,
  type GainDataset,
  gainShapeOf,
  resolveGainRequest,
  wholeBlock,
} from './dataset.ts';

/** About 50 MB. */
const MOST_SOLUTIONS = 2 ** 21;

/**
 * Keeps a run of times in memory. Files hold each antenna's and channel's times together, so one
 * time takes as many reads as a whole run, and visibilities ask for them one by one.
 */
export function cachingTimes(
  gains: GainDataset,
  mostSolutions = MOST_SOLUTIONS,
): GainDataset['read'] {
  const { antennaCount, channelCount, timeCount, jonesCount } = gainShapeOf(gains.metadata);
  const length = Math.max(
    1,
    Math.floor(mostSolutions / (antennaCount * channelCount * jonesCount)),
  );
  let held: { start: number; block: GainBlock } | undefined;
  return (request) => {
    const wanted = resolveGainRequest(gains.metadata, request);
    const [first, last] = extent(wanted.times);
    const start = first - (first % length);
    // Rows in baseline order would load run after run for the sake of two antennas.
    const isWorthLoading = length >= timeCount || 4 * wanted.antennaCount >= antennaCount;
    if (!(last < start + length) || (held?.start !== start && !isWorthLoading))
      return gains.read(wanted);
    if (held?.start !== start) {
      held = {
        start,
        block: gains.read({ times: range(start, Math.min(timeCount, start + length)) }),
      };
    }
    const block = allocateGains(gains.metadata, wanted);
    copyGains(
      held.block,
      { ...wanted, times: wanted.times.map((time) => time - start) },
      block,
      wholeBlock(block),
    );
    return block;
  };
}
