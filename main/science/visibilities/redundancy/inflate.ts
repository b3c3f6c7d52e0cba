import type { Warn } from '../../errors.ts';
import { gather, type Indices } from '../../numerics/indices.ts';
import { type Baseline, baselineAxis, baselineKey } from '../axes.ts';
import { reverseRows } from '../conjugate.ts';
import type { VisibilityDataset } from '../dataset.ts';
import { groupByRank, membersOf } from '../groups.ts';
import { rowOrder } from '../reorder.ts';
import { gatherRows, pickSamples, recorded, withColumns } from '../view.ts';
import { redundantGroupsOfArray } from './groups.ts';

/**
 * Gives every baseline of the array that lacks data those of a redundant one. Baselines come out
 * pointing east, by time and then baseline.
 */
export function inflateByRedundancy(
  source: VisibilityDataset,
  { tolerance, warn }: { tolerance?: number; warn?: Warn } = {},
): VisibilityDataset {
  const { telescope, rows } = source.metadata;
  const groups = redundantGroupsOfArray(telescope, { tolerance }).map(({ baselines, isReversed }) =>
    baselines.map(([first, second], place): Baseline =>
      isReversed[place] ? [second, first] : [first, second],
    ),
  );
  const wanted = new Set(groups.flat().map((baseline) => baselineKey(...baseline)));
  const isReversed = new Uint8Array(rows.timeJd.length).map((_, row) =>
    Number(!wanted.has(baselineKey(rows.antenna1[row], rows.antenna2[row]))),
  );
  const aligned = reverseRows(source, isReversed);
  const { values, ofRow } = baselineAxis(aligned.metadata.rows);
  const byBaseline = groupByRank(ofRow, values.length);
  const ownRows = new Map(
    values.map((baseline, place) => [baselineKey(...baseline), membersOf(byBaseline, place)]),
  );
  const rowsOf = (baseline: Baseline): Indices | undefined => ownRows.get(baselineKey(...baseline));

  const copies = groups.flatMap((baselines) => {
    const shared = baselines.map(rowsOf).find(Boolean);
    return shared
      ? baselines.map((baseline) => ({ baseline, from: rowsOf(baseline) ?? shared }))
      : [];
  });
  if (copies.length < wanted.size) {
    warn?.(
      `${wanted.size - copies.length} of the array's ${wanted.size} baselines are redundant with none that has data, and were left out.`,
    );
  }
  const count = copies.reduce((total, { from }) => total + from.length, 0);
  const [parents, antenna1, antenna2] = [0, 1, 2].map(() => new Int32Array(count));
  let next = 0;
  for (const { baseline, from } of copies) {
    parents.set(from, next);
    antenna1.fill(baseline[0], next, next + from.length);
    antenna2.fill(baseline[1], next, (next += from.length));
  }
  const order = rowOrder(
    { ...gatherRows(aligned.metadata.rows, parents), antenna1, antenna2 },
    { by: 'time' },
  );
  const repeated = pickSamples(aligned, { rows: gather(parents, order) });
  const inflated = withColumns(repeated, {
    antenna1: gather(antenna1, order),
    antenna2: gather(antenna2, order),
  });
  return recorded(
    inflated,
    `Inflated ${values.length} baselines to ${copies.length} by redundancy`,
  );
}
