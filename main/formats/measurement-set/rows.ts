import { InputError } from '../../science/errors.ts';
import { extent, gather, type Indices, indicesWhere } from '../../science/numerics/indices.ts';
import { valueAxis } from '../../science/visibilities/axes.ts';
import { groupByRanks, groupCount } from '../../science/visibilities/groups.ts';
import { allocateRows, type Rows } from '../../science/visibilities/metadata.ts';
import type { Table } from '../casa-table/table.ts';
import { columnNumbers } from '../casa-table/values.ts';
import type { FieldTimes } from './fields.ts';
import { fromSubtable, type OpenSet, requireRowsOf, rowsOf } from './subtables.ts';
import { utcDates } from './times.ts';

/** Not −1, which would run on into row 0. */
export const NO_ROW = -2;

export function integers(main: Table, name: string): Int32Array {
  const values = columnNumbers(main, name);
  return values instanceof Int32Array ? values : Int32Array.from(values);
}

function doubles(main: Table, name: string, shape?: number[]): Float64Array {
  const values = columnNumbers(main, name, shape);
  return values instanceof Float64Array ? values : Float64Array.from(values);
}

/** The values of a column that changes seldom, in order of appearance. */
export function distinct(values: Int32Array, found = new Set<number>()): Set<number> {
  for (let row = 0; row < values.length; row++) {
    if (row === 0 || values[row] !== values[row - 1]) found.add(values[row]);
  }
  return found;
}

/** The main table's columns that tell one baseline and time from another. */
interface Keys {
  seconds: Float64Array;
  antenna1: Int32Array;
  antenna2: Int32Array;
  field: Int32Array;
}

function readKeys(main: Table): Keys {
  const ids = (column: string, subtable: string): Int32Array => {
    const values = integers(main, column);
    const { length } = fromSubtable(main, subtable, (table) => rowsOf(table, 'NAME'));
    requireRowsOf(main, column, extent(values), subtable, length);
    return values;
  };
  return {
    seconds: doubles(main, 'TIME'),
    antenna1: ids('ANTENNA1', 'ANTENNA'),
    antenna2: ids('ANTENNA2', 'ANTENNA'),
    field: ids('FIELD_ID', 'FIELD'),
  };
}

/** For each of the dataset's rows, a row of the table: overall, and for each description. */
interface RowMap {
  first: Indices;
  byDescription: Indices[];
}

/**
 * Rows of different descriptions that share a time, baseline and field become one row, in that
 * order. Where a description repeats them, as for a second beam, each repeat is a further row.
 */
function mergeRows(
  keys: Keys,
  kept: Indices,
  slotOf: (row: number) => number,
  slotCount: number,
): RowMap {
  const groups = groupByRanks([
    valueAxis(gather(keys.seconds, kept), 0).ofRow,
    ...[keys.antenna1, keys.antenna2, keys.field].map((column) => gather(column, kept)),
  ]);
  const merged = new Int32Array(kept.length);
  const repeats = new Int32Array(slotCount);
  let count = 0;
  for (let group = 0; group < groupCount(groups); group++) {
    const firstOfGroup = count;
    repeats.fill(0);
    for (let place = groups.starts[group]; place < groups.starts[group + 1]; place++) {
      const member = groups.members[place];
      merged[member] = firstOfGroup + repeats[slotOf(kept[member])]++;
      count = Math.max(count, merged[member] + 1);
    }
  }
  const first = new Int32Array(count);
  const byDescription = Array.from({ length: slotCount }, () => new Int32Array(count).fill(NO_ROW));
  for (let member = kept.length - 1; member >= 0; member--) {
    first[merged[member]] = kept[member];
    byDescription[slotOf(kept[member])][merged[member]] = kept[member];
  }
  return { first, byDescription };
}

/** Takes each row's value from its first description, and says so if the others differ. */
function sharedColumn(
  { main, warn }: OpenSet,
  name: string,
  map: RowMap,
  shape: number[] = [],
): Float64Array {
  const all = doubles(main, name, shape);
  const width = shape[0] ?? 1;
  if (map.byDescription.length === 1 && map.first.length === main.rowCount) return all;
  const values = gather(all, map.first, width);
  const differs = (rows: Indices): boolean =>
    values.some(
      (value, at) =>
        Math.abs(all[rows[Math.floor(at / width)] * width + (at % width)] - value) > 1e-3,
    );
  if (map.byDescription.some(differs))
    warn(`${name} differs between spectral windows, and the first was taken.`);
  return values;
}

function keptRows(
  main: Table,
  hasWantedWindow: (row: number) => boolean,
  subarray?: number,
): Indices {
  const arrayIds = integers(main, 'ARRAY_ID');
  const inWindows = indicesWhere(main.rowCount, hasWantedWindow);
  const present = [...distinct(gather(arrayIds, inWindows))];
  if (subarray === undefined && present.length === 1) return inWindows;
  if (subarray !== undefined && present.includes(subarray))
    return inWindows.filter((row) => arrayIds[row] === subarray);
  const expected = subarray === undefined ? 'one subarray' : `subarray ${subarray}`;
  const cause = `expected ${expected}, found ${present.join(', ')}. Choose one with the subarray option.`;
  throw new InputError(cause, main.column('ARRAY_ID').place);
}

function timesOfFields({ phaseCentreId, timeJd }: Rows, seconds: Float64Array): FieldTimes {
  const times: FieldTimes = new Map();
  for (let row = 0; row < timeJd.length; row++) {
    const field = phaseCentreId[row];
    if (row > 0 && field === phaseCentreId[row - 1] && seconds[row] === seconds[row - 1]) continue;
    const seen = times.get(field) ?? new Map<number, number>();
    times.set(field, seen.set(seconds[row], timeJd[row]));
  }
  return times;
}

/**
 * The rows as the table has them: `phaseCentreId` holds FIELD_ID, uvw have the table's direction,
 * and LSTs and apparent places are left empty.
 */
export function readRows(
  set: OpenSet,
  descriptionOfRow: Int32Array,
  descriptionIds: number[],
  subarray?: number,
): { rows: Rows; tableRows: Indices[]; fieldTimes: FieldTimes } {
  const { main } = set;
  const slots: (number | undefined)[] = [];
  descriptionIds.forEach((id, slot) => (slots[id] = slot));
  const slotOf = (row: number): number => slots[descriptionOfRow[row]] ?? -1;
  const kept = keptRows(main, (row) => slotOf(row) >= 0, subarray);
  const keys = readKeys(main);
  const map =
    descriptionIds.length === 1
      ? { first: kept, byDescription: [kept] }
      : mergeRows(keys, kept, slotOf, descriptionIds.length);
  const seconds = gather(keys.seconds, map.first);
  const rows = {
    ...allocateRows(map.first.length),
    antenna1: gather(keys.antenna1, map.first),
    antenna2: gather(keys.antenna2, map.first),
    phaseCentreId: gather(keys.field, map.first),
    scanNumber: gather(integers(main, 'SCAN_NUMBER'), map.first),
    timeJd: utcDates(main, seconds),
    integrationTime: sharedColumn(set, 'EXPOSURE', map),
    uvw: sharedColumn(set, 'UVW', map, [3]),
  };
  return { rows, tableRows: map.byDescription, fieldTimes: timesOfFields(rows, seconds) };
}
