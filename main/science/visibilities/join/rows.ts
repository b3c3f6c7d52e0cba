import { InputError } from '../../errors.ts';
import { isConsecutive, range } from '../../numerics/indices.ts';
import { centreFinder } from '../apparent-places.ts';
import { baselineAxis, describeRow, timeAxis } from '../axes.ts';
import { firstMembers, groupByRanks, groupCount, type Groups, pickGroups } from '../groups.ts';
import { allocateRows, type Rows } from '../metadata.ts';
import { isSameDirection } from '../phase-centres.ts';
import { gatherRows } from '../view.ts';
import type { JoinedCentres } from './catalogues.ts';
import { cannotJoin, type Part } from './part.ts';

/** An entry is a row of a part, numbered through all the parts in turn. */
export interface JoinedRows {
  rows: Rows;
  /** The entries of each joined row, in the parts' order. */
  entries: Groups;
  partOfEntry: Int32Array;
  firstEntryOfPart: number[];
}

const UVW_TOLERANCE = 0.01;
const INTEGRATION_TOLERANCE = 1e-3;

function concatenate(parts: Part[], { ids }: JoinedCentres): Omit<JoinedRows, 'entries'> {
  const count = parts.reduce((sum, { rows }) => sum + rows.timeJd.length, 0);
  const rows = allocateRows(count);
  if (parts.every((part) => part.rows.scanNumber)) rows.scanNumber = new Int32Array(count);
  const partOfEntry = new Int32Array(count);
  let next = 0;
  const firstEntryOfPart = parts.map((part, index) => {
    const first = next;
    next += part.rows.timeJd.length;
    for (const name of Object.keys(rows) as (keyof Rows)[]) {
      rows[name]?.set(part.rows[name] ?? [], name === 'uvw' ? 3 * first : first);
    }
    if ([...ids[index]].some(([own, joined]) => own !== joined)) {
      rows.phaseCentreId.set(
        part.rows.phaseCentreId.map((id) => ids[index].get(id) ?? id),
        first,
      );
    }
    partOfEntry.fill(index, first, next);
    return first;
  });
  return { rows, partOfEntry, firstEntryOfPart };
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
export function joinRows(parts: Part[], centres: JoinedCentres): JoinedRows {
  const all = concatenate(parts, centres);
  let entries = groupByRanks([timeAxis(all.rows).ofRow, baselineAxis(all.rows).ofRow]);
  const { members, starts } = entries;
  for (let row = 0; row < groupCount(entries); row++) {
    for (let place = starts[row] + 1; place < starts[row + 1]; place++) {
      const [earlier, entry] = [members[place - 1], members[place]];
      const [first, second] = [parts[all.partOfEntry[earlier]], parts[all.partOfEntry[entry]]];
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
  return { ...all, entries, rows: isAll ? all.rows : gatherRows(all.rows, leaders) };
}
