import type { EarthOrientationTable } from '../../astrometry/earth-orientation.ts';
import { SECONDS_PER_DAY } from '../../constants.ts';
import { InputError } from '../../errors.ts';
import { extent } from '../../numerics/indices.ts';
import type { VisibilityDataset } from '../dataset.ts';
import { turnFringes } from '../fringes.ts';
import { firstMembers, groupCount, type Groups, membersOf, pickGroups } from '../groups.ts';
import type { Rows } from '../metadata.ts';
import { rowOrder } from '../reorder.ts';
import { gatherRows, recorded } from '../view.ts';
import type { AverageOptions } from './accumulator.ts';
import { type DriftOptions, driftPaths } from './drift.ts';
import { atNewTimes, requirePositiveIntegrations, SECONDS_TOLERANCE } from './integrations.ts';
import { averageRows } from './rows.ts';

export interface TimeAverageOptions extends AverageOptions, DriftOptions {
  /** Drops integrations that fall short, instead of making a shorter one of them. */
  dropRagged?: boolean;
  /** An average ends where the next integration's centre is more than this many seconds on. */
  maxGap?: number;
}

/** A number of integrations, or the least number of seconds. */
export type AverageLength = { count: number } | { seconds: number };

/** Consecutive integrations of a baseline, never across a change of phase centre or scan. */
function consecutiveGroups(
  rows: Rows,
  length: AverageLength,
  { dropRagged, maxGap = Infinity }: TimeAverageOptions,
): Groups {
  const members = rowOrder(rows, { by: 'baseline' });
  const columns = [
    rows.antenna1,
    rows.antenna2,
    rows.phaseCentreId,
    rows.scanNumber ?? rows.antenna1,
  ];
  const continues = (row: number, next: number): boolean =>
    columns.every((column) => column[row] === column[next]) &&
    (rows.timeJd[next] - rows.timeJd[row]) * SECONDS_PER_DAY <= maxGap;
  const starts = [0];
  const kept: number[] = [];
  let seconds = 0;
  members.forEach((row, place) => {
    seconds += rows.integrationTime[row];
    const isFull =
      'count' in length
        ? place + 1 - starts[starts.length - 1] >= length.count
        : seconds >= length.seconds - SECONDS_TOLERANCE;
    if (!isFull && place + 1 < members.length && continues(row, members[place + 1])) return;
    if (isFull || !dropRagged) kept.push(starts.length - 1);
    starts.push(place + 1);
    seconds = 0;
  });
  if (kept.length === 0)
    throw new InputError(
      'No baseline has enough integrations for one average, so nothing would be left.',
    );
  return pickGroups({ members, starts: Int32Array.from(starts) }, Int32Array.from(kept));
}

/** Each group's first row, with the total integration and the time at its middle. */
function mergedRows(rows: Rows, groups: Groups, { warn }: TimeAverageOptions): Rows {
  const merged = gatherRows(rows, firstMembers(groups));
  let hasGap = false;
  for (let group = 0; group < groupCount(groups); group++) {
    let [seconds, moment, span] = [0, 0, 0];
    for (const row of membersOf(groups, group)) {
      span = rows.timeJd[row] - merged.timeJd[group];
      seconds += rows.integrationTime[row];
      moment += rows.integrationTime[row] * span;
    }
    merged.timeJd[group] += moment / seconds;
    merged.integrationTime[group] = seconds;
    hasGap ||= span * SECONDS_PER_DAY > 2 * seconds;
  }
  if (hasGap) warn?.('Some averages reach across gaps in time. --max-gap ends them at a gap.');
  return merged;
}

/**
 * Averages each baseline's consecutive integrations, weighted by their length and sample count. The
 * rows come out by time, then baseline, with uvw from the antennas' positions.
 */
export function downsampleInTime(
  source: VisibilityDataset,
  length: AverageLength,
  table: EarthOrientationTable,
  options: TimeAverageOptions = {},
): VisibilityDataset {
  const { rows } = source.metadata;
  requirePositiveIntegrations(rows);
  const isEnough =
    'count' in length
      ? length.count <= 1
      : extent(rows.integrationTime)[0] >= length.seconds - SECONDS_TOLERANCE;
  if (isEnough) return source;
  const byBaseline = consecutiveGroups(rows, length, options);
  const merged = mergedRows(rows, byBaseline, options);
  const order = rowOrder(merged, { by: 'time' });
  const groups = pickGroups(byBaseline, order);
  const metadata = atNewTimes(source.metadata, gatherRows(merged, order), table);

  const groupOfRow = new Int32Array(rows.timeJd.length);
  for (let group = 0; group < groupCount(groups); group++) {
    for (const row of membersOf(groups, group)) groupOfRow[row] = group;
  }
  const long = gatherRows(metadata.rows, groupOfRow);
  const paths = driftPaths(source.metadata, long, rows, table, options).map((path) => -path);
  const shares = rows.integrationTime.map((seconds, row) => seconds / long.integrationTime[row]);
  const averaged = averageRows(turnFringes(source, paths), metadata, groups, options, shares);
  const amount =
    'count' in length ? `every ${length.count} integrations` : `to at least ${length.seconds} s`;
  return recorded(averaged, `${options.sum ? 'Summed' : 'Averaged'} ${amount}`);
}
