import { InputError } from '../../errors.ts';
import { TIME_TOLERANCE_DAYS } from '../../astrometry/time.ts';
import { extent, isConsecutive, range } from '../../numerics/indices.ts';
import { centreFinder } from '../apparent-places.ts';
import { baselineAxis, describeRow, timeAxis } from '../axes.ts';
import { firstMembers, groupByRanks, groupCount, type Groups, pickGroups } from '../groups.ts';
import type { Rows } from '../metadata.ts';
import { isSameDirection } from '../phase-centres.ts';
import { gatherRows } from '../view.ts';
import type { JoinedCentres } from './catalogues.ts';
import { columnNames, concatenated, shareColumns } from './columns.ts';
import { cannotJoin, type Part } from './part.ts';

/** An entry is a row of a part, numbered through all the parts in turn. */
export interface JoinedRows {
  rows: Rows;
  /** The entries of each joined row, in the parts' order. Absent where each row is that entry. */
  entries?: Groups;
  firstEntryOfPart: number[];
}

const UVW_TOLERANCE = 0.01;
const INTEGRATION_TOLERANCE = 1e-3;

export function partOfEntry({ firstEntryOfPart }: JoinedRows, entry: number): number {
  let [low, high] = [0, firstEntryOfPart.length - 1];
  while (low < high) {
    const middle = (low + high + 1) >> 1;
    if (firstEntryOfPart[middle] <= entry) low = middle;
    else high = middle - 1;
  }
  return low;
}

function concatenate(parts: Part[], { ids }: JoinedCentres): JoinedRows {
  const pieces = parts.map(({ rows }, index): Rows => {
    if ([...ids[index]].every(([own, joined]) => own === joined)) return rows;
    return { ...rows, phaseCentreId: rows.phaseCentreId.map((id) => ids[index].get(id) ?? id) };
  });
  const rows = { ...pieces[0] };
  for (const name of columnNames(rows)) {
    const columns = pieces.flatMap((piece) => piece[name] ?? []);
    if (columns.length === pieces.length) Object.assign(rows, { [name]: concatenated(columns) });
    else delete rows[name];
  }
  const firstEntryOfPart = [0];
  for (const piece of pieces.slice(0, -1)) {
    firstEntryOfPart.push(firstEntryOfPart[firstEntryOfPart.length - 1] + piece.timeJd.length);
  }
  return { rows, firstEntryOfPart };
}

/** For when the joined rows are the entries, which the parts then need no copy of. */
function heldOnce(parts: Part[], all: JoinedRows): JoinedRows {
  parts.forEach(({ rows }, index) => shareColumns(rows, all.rows, all.firstEntryOfPart[index]));
  return all;
}

function areApartInTime(parts: Part[]): boolean {
  const spans = parts.map(({ rows }) => extent(rows.timeJd)).sort((a, b) => a[0] - b[0]);
  return spans.slice(1).every(([start], last) => start - spans[last][1] > TIME_TOLERANCE_DAYS);
}

/** Why two entries for one baseline and time are not the same row, if they are not. */
function conflictOf(
  rows: Rows,
  first: number,
  second: number,
  { phaseCentres }: JoinedCentres,
): string | undefined {
  const { phaseCentreId, integrationTime, uvw } = rows;
  if (phaseCentreId[first] !== phaseCentreId[second]) {
    const [ours, theirs] = [phaseCentreId[first], phaseCentreId[second]].map(
      centreFinder(phaseCentres),
    );
    if (!isSameDirection(ours, theirs)) {
      return `is phased to "${ours.name}" in one and to another centre, "${theirs.name}", in the other. Phase them alike first.`;
    }
  }
  if (Math.abs(integrationTime[first] - integrationTime[second]) > INTEGRATION_TOLERANCE) {
    return `lasts ${integrationTime[first]} s in one and ${integrationTime[second]} s in the other.`;
  }
  for (let axis = 0; axis < 3; axis++) {
    const difference = Math.abs(uvw[3 * first + axis] - uvw[3 * second + axis]);
    if (difference > UVW_TOLERANCE) {
      return `has uvw that differ by ${difference.toFixed(2)} m. Recompute them from the antennas first.`;
    }
  }
  return undefined;
}

/** In the first part's order if it has every row; otherwise by time, then baseline. */
export function joinRows(parts: Part[], centres: JoinedCentres, keepsOrder: boolean): JoinedRows {
  const all = concatenate(parts, centres);
  if (keepsOrder && areApartInTime(parts)) return heldOnce(parts, all);
  let entries = groupByRanks([timeAxis(all.rows).ofRow, baselineAxis(all.rows).ofRow]);
  const { members, starts } = entries;
  for (let row = 0; row < groupCount(entries); row++) {
    for (let place = starts[row] + 1; place < starts[row + 1]; place++) {
      const [earlier, entry] = [members[place - 1], members[place]];
      const [first, second] = [parts[partOfEntry(all, earlier)], parts[partOfEntry(all, entry)]];
      if (first === second) {
        throw new InputError(
          `${first.label} holds ${describeRow(all.rows, entry)} twice. "fringeworks check --repair duplicate-rows" keeps the first.`,
        );
      }
      const conflict = conflictOf(all.rows, earlier, entry, centres);
      if (conflict) throw cannotJoin(first, second, `${describeRow(all.rows, entry)} ${conflict}`);
    }
  }
  let leaders = firstMembers(entries);
  if (leaders.length === parts[0].rows.timeJd.length) {
    const order = new Int32Array(leaders.length);
    leaders.forEach((entry, row) => (order[entry] = row));
    entries = pickGroups(entries, order);
    leaders = range(0, leaders.length);
  }
  const isAll = leaders.length === members.length && isConsecutive(leaders);
  return isAll ? heldOnce(parts, all) : { ...all, entries, rows: gatherRows(all.rows, leaders) };
}
