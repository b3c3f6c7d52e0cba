import { indicesWhere, range } from '../../numerics/indices.ts';
import { averageRows } from '../averaging/rows.ts';
import { baselineAxis, baselineKey, timeAxis } from '../axes.ts';
import { reverseRows } from '../conjugate.ts';
import type { VisibilityDataset } from '../dataset.ts';
import { firstMembers, groupByRanks, groupCount, membersOf, pickGroups } from '../groups.ts';
import { gatherRows, pickSamples, recorded } from '../view.ts';
import { type DataRedundancyOptions, redundantGroupsOfData } from './groups.ts';

export interface CompressOptions extends DataRedundancyOptions {
  /** `select`, the default, keeps each group's first baseline. `average` gives it the group's mean. */
  method?: 'select' | 'average';
}

/** One baseline for each redundant group. An average is weighted by the counts, and adds them up. */
export function compressByRedundancy(
  source: VisibilityDataset,
  options: CompressOptions = {},
): VisibilityDataset {
  const { rows } = source.metadata;
  const redundant = redundantGroupsOfData(source.metadata, options);
  const roles = new Map(
    redundant.flatMap(({ baselines, isReversed }, group) =>
      baselines.map(
        (baseline, place) =>
          [
            baselineKey(...baseline),
            { group, isFirst: place === 0, isOpposed: isReversed[place] !== isReversed[0] },
          ] as const,
      ),
    ),
  );
  const { values, ofRow } = baselineAxis(rows);
  const roleOfBaseline = values.flatMap((baseline) => roles.get(baselineKey(...baseline)) ?? []);
  const roleOf = (row: number): (typeof roleOfBaseline)[number] => roleOfBaseline[ofRow[row]];
  const done = `Compressed ${values.length} baselines to ${redundant.length} redundant groups (${options.method ?? 'select'})`;
  if (options.method !== 'average') {
    return recorded(
      pickSamples(source, { rows: indicesWhere(ofRow.length, (row) => roleOf(row).isFirst) }),
      done,
    );
  }

  const aligned = reverseRows(
    source,
    new Uint8Array(ofRow.length).map((_, row) => Number(roleOf(row).isOpposed)),
  );
  const cells = groupByRanks([timeAxis(rows).ofRow, ofRow.map((_, row) => roleOf(row).group)]);
  // A cell is led by its group's first baseline, or at a time that lacks it, by the next.
  for (let cell = 0; cell < groupCount(cells); cell++)
    membersOf(cells, cell).sort((a, b) => ofRow[a] - ofRow[b]);
  const leaders = firstMembers(cells);
  const ordered = pickGroups(
    cells,
    range(0, leaders.length).sort((a, b) => leaders[a] - leaders[b]),
  );
  const kept = gatherRows(aligned.metadata.rows, firstMembers(ordered));
  firstMembers(ordered).forEach((row, place) => {
    [kept.antenna1[place], kept.antenna2[place]] = redundant[roleOf(row).group].baselines[0];
  });
  return recorded(averageRows(aligned, { ...source.metadata, rows: kept }, ordered, {}), done);
}
