import { InputError } from '../../science/errors.ts';
import { extent, indicesWhere, runsOf } from '../../science/numerics/indices.ts';
import { blocksOf, type VisibilityDataset } from '../../science/visibilities/dataset.ts';
import type { Cancellable } from '../framework/task.ts';
import type { WindowWork } from './window.ts';

/** How many cross-correlations are usable in each channel. */
function usableCounts(dataset: VisibilityDataset, job: Cancellable): Float64Array {
  const { rows, channels } = dataset.metadata;
  const counts = new Float64Array(channels.frequency.length);
  for (const { firstRow, block } of blocksOf(dataset, () => job.checkpoint())) {
    const { flags, data, channelCount, polarizationCount } = block;
    flags.forEach((flag, at) => {
      const cell = Math.floor(at / polarizationCount);
      const row = firstRow + Math.floor(cell / channelCount);
      const isCross = rows.antenna1[row] !== rows.antenna2[row];
      if (!flag && isCross && Number.isFinite(data[2 * at])) counts[cell % channelCount]++;
    });
  }
  return counts;
}

/** Why a window gave nothing, and what would. */
export function explainEmpty({ sides, channels, given }: WindowWork, job: Cancellable): InputError {
  const counts = sides.map(({ dataset }) => usableCounts(dataset, job));
  const blank = counts.findIndex((own) => extent(own)[1] === 0);
  if (blank >= 0) {
    return new InputError(
      'every cross-correlation is flagged, so there is nothing to transform. Select other times or baselines, or use the file from before it was flagged.',
      { file: (blank > 0 && given.with ? given.with : given.inputs)[0] },
    );
  }
  const most = counts.map((own) => extent(own)[1]);
  const clear = indicesWhere(counts[0].length, (at) =>
    counts.every((own, side) => own[at] > most[side] / 2),
  );
  const best = [...runsOf(clear)].sort((a, b) => b.count - a.count).at(0);
  const [first, last] = extent(channels);
  const isElsewhere =
    best && best.count >= 4 && (best.start !== first || best.count <= last - first);
  const advice = isElsewhere
    ? `Use --channels ${best.start}:${best.start + best.count}, the longest stretch that is mostly unflagged.`
    : 'Use --max-flagged 1 to keep every spectrum, and --self-products without --with to use lone baselines.';
  return new InputError(
    `in channels ${first}:${last + 1}, no time has two redundant spectra that are at most ${100 * given.maxFlagged} % flagged. ${advice}`,
    { file: given.inputs[0] },
  );
}
