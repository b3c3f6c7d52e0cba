import { gather, type Indices, indicesWhere } from '../../numerics/indices.ts';
import { describeRow } from '../axes.ts';
import { isBlank } from '../blocks.ts';
import { rowsPerBlock } from '../dataset.ts';
import { groupCount } from '../groups.ts';
import { cannotJoin, type Member } from './part.ts';
import { type JoinedRows, partOfEntry } from './rows.ts';

/** For each pair of parts that overlap, the rows that they share, as each numbers them. */
function sharedRows(
  joined: JoinedRows,
  overlap: (first: number, second: number) => boolean,
): Map<number, [number[], number[]]> {
  const { entries, firstEntryOfPart } = joined;
  const shared = new Map<number, [number[], number[]]>();
  if (!entries) return shared;
  const { members, starts } = entries;
  for (let row = 0; row < groupCount(entries); row++) {
    for (let later = starts[row] + 1; later < starts[row + 1]; later++) {
      for (let earlier = starts[row]; earlier < later; earlier++) {
        const first = partOfEntry(joined, members[earlier]);
        const second = partOfEntry(joined, members[later]);
        if (!overlap(first, second)) continue;
        const pair = first * firstEntryOfPart.length + second;
        const rows = shared.get(pair) ?? [[], []];
        shared.set(pair, rows);
        rows[0].push(members[earlier] - firstEntryOfPart[first]);
        rows[1].push(members[later] - firstEntryOfPart[second]);
      }
    }
  }
  return shared;
}

const inBoth = (ours: Int32Array, theirs: Int32Array): Indices =>
  indicesWhere(ours.length, (index) => ours[index] >= 0 && theirs[index] >= 0);

/** Two parts may cover a sample only if one has it blank, as an earlier join leaves its gaps. */
function requireBlankOverlap(pair: Member[], rows: number[][]): void {
  const [first, second] = pair;
  const channels = inBoth(first.channels, second.channels);
  const polarizations = inBoth(first.polarizations, second.polarizations);
  const perRow = channels.length * polarizations.length;
  for (let start = 0; start < rows[0].length; start += rowsPerBlock(perRow)) {
    const [ours, theirs] = pair.map((member, side) =>
      member.dataset.read({
        rows: Int32Array.from(rows[side].slice(start, start + rowsPerBlock(perRow))),
        channels: gather(member.channels, channels),
        polarizations: gather(member.polarizations, polarizations),
      }),
    );
    const clash = ours.flags.findIndex(
      (_, sample) => !isBlank(ours, sample) && !isBlank(theirs, sample),
    );
    if (clash < 0) continue;
    const row = describeRow(first.part.rows, rows[0][start + Math.floor(clash / perRow)]);
    throw cannotJoin(
      first.part,
      second.part,
      `they overlap. Both hold ${row} in the same channels and polarizations. Leave one out, or use "fringeworks combine" to add them.`,
    );
  }
}

/** Refuses parts that both hold a sample, and tells whether any overlap harmlessly. */
export function checkOverlaps(members: Member[], rows: JoinedRows): boolean {
  const known = new Map<number, boolean>();
  const shared = sharedRows(rows, (first, second) => {
    let overlaps = known.get(first * members.length + second);
    if (overlaps === undefined) {
      overlaps = (['channels', 'polarizations'] as const).every(
        (axis) => inBoth(members[first][axis], members[second][axis]).length > 0,
      );
      known.set(first * members.length + second, overlaps);
    }
    return overlaps;
  });
  for (const [pair, pairRows] of shared) {
    requireBlankOverlap(
      [members[Math.floor(pair / members.length)], members[pair % members.length]],
      pairRows,
    );
  }
  return shared.size > 0;
}
