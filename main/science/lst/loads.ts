import { lengthOf, type Span, spans } from '../simulation/partition.ts';
import { type BinPlan, visitsOf } from './plan.ts';

/** What is read and binned at once: adjacent rows of the result, or some channels of one. */
export interface Load {
  group: number;
  places: Span;
  baselines: Span;
  channels: Span;
  /** Each with whether no later load needs it. */
  files: { file: number; isLastUse: boolean }[];
  /** No more samples than this are read. */
  mostSamples: number;
}

/** `length` in the fewest near-equal spans of at most `longest`, or of one. */
function evenSpans(length: number, longest: number): Iterable<Span> {
  return spans(length, Math.ceil(length / Math.ceil(length / Math.max(1, Math.floor(longest)))));
}

interface Demand {
  /** [place]: the samples to read for one baseline and channel, at most. */
  depths: Float64Array;
  filesAt: Set<number>[];
  /** [file] */
  lastPlaces: Int32Array;
}

function demandOf(plan: BinPlan, group: number): Demand {
  const depths = new Float64Array(plan.bins.length);
  const filesAt = Array.from(plan.bins, () => new Set<number>());
  const lastPlaces = new Int32Array(plan.files.length);
  for (const { file, night, bin } of visitsOf(plan, plan.binCount)) {
    const place = plan.placeOfBin[bin];
    if (place < 0 || plan.groupOfNight.get(night) !== group) continue;
    depths[place] += plan.files[file].polarizations.length;
    filesAt[place].add(file);
    lastPlaces[file] = Math.max(lastPlaces[file], place);
  }
  return { depths, filesAt, lastPlaces };
}

/** Keeping track of a row costs about as much memory as this many samples. */
const ROW_OVERHEAD = 32;

/** In order of LST, so that few files are needed at a time. Each holds about `budget` samples. */
export function* loadsOf(plan: BinPlan, group: number, budget: number): Generator<Load> {
  const { depths, filesAt, lastPlaces } = demandOf(plan, group);
  const [baselineCount, channelCount] = [
    plan.baselines.length,
    plan.header.channels.frequency.length,
  ];
  // A mean and a deviation are kept beside the samples.
  const results = 2 * plan.header.polarizations.length;
  const cellCost = (place: number): number =>
    (depths[place] + results) * (channelCount + ROW_OVERHEAD);
  for (let start = 0, end = 1; start < depths.length; start = end++) {
    let cost = cellCost(start);
    while (end < depths.length && (cost + cellCost(end)) * baselineCount <= budget)
      cost += cellCost(end++);
    const depth = depths.subarray(start, end).reduce((sum, each) => sum + each, 0);
    const files = [...new Set(filesAt.slice(start, end).flatMap((each) => [...each]))];
    files.sort((a, b) => a - b);
    for (const baselines of evenSpans(baselineCount, budget / cost)) {
      for (const channels of evenSpans(channelCount, (channelCount * budget) / cost)) {
        const endsBins = baselines.end === baselineCount && channels.end === channelCount;
        yield {
          group,
          places: { start, end },
          baselines,
          channels,
          files: files.map((file) => ({ file, isLastUse: endsBins && lastPlaces[file] < end })),
          mostSamples: depth * lengthOf(baselines) * lengthOf(channels),
        };
      }
    }
  }
}
