import { gather, range } from '../../numerics/indices.ts';
import { rowsPerBlock, type VisibilityDataset } from '../dataset.ts';
import { type Groups, pickGroups } from '../groups.ts';
import type { VisibilityMetadata } from '../metadata.ts';
import { viewOf } from '../view.ts';
import { Accumulator, type AverageOptions } from './accumulator.ts';

/**
 * Each row of the result is the mean of a group of the source's rows, which are read a block at a
 * time however many there are.
 *
 * @param shares [source row]: a factor on its sample counts
 */
export function averageRows(
  source: VisibilityDataset,
  metadata: VisibilityMetadata,
  groups: Groups,
  options: AverageOptions,
  shares?: Float64Array,
): VisibilityDataset {
  return viewOf(source, metadata, (wanted) => {
    const { members, starts } = pickGroups(groups, wanted.rows);
    const targetRows = new Int32Array(members.length);
    for (let place = 0; place < wanted.rowCount; place++)
      targetRows.fill(place, starts[place], starts[place + 1]);
    const order = range(0, members.length).sort((a, b) => members[a] - members[b]);
    const perRow = wanted.channelCount * wanted.polarizationCount;
    const targets = range(0, perRow);
    const accumulator = new Accumulator(wanted, options);
    for (let first = 0; first < order.length; first += rowsPerBlock(perRow)) {
      const piece = order.subarray(first, first + rowsPerBlock(perRow));
      const block = source.read({ ...wanted, rows: gather(members, piece) });
      piece.forEach((member, row) => {
        accumulator.add(
          block,
          row * perRow,
          targets,
          targetRows[member] * perRow,
          shares?.[members[member]] ?? 1,
        );
      });
    }
    return accumulator.result(source.precision);
  });
}
