import type { EarthOrientationTable } from '../../astrometry/earth-orientation.ts';
import { SECONDS_PER_DAY } from '../../constants.ts';
import { InputError } from '../../errors.ts';
import { extent, gather } from '../../numerics/indices.ts';
import type { VisibilityDataset } from '../dataset.ts';
import { turnFringes } from '../fringes.ts';
import { rowOrder } from '../reorder.ts';
import { changeSamples, gatherRows, pickSamples, recorded } from '../view.ts';
import type { AverageOptions } from './accumulator.ts';
import { type DriftOptions, driftPaths } from './drift.ts';
import { atNewTimes, requirePositiveIntegrations, SECONDS_TOLERANCE } from './integrations.ts';
import { downsampleInTime, type TimeAverageOptions } from './downsample.ts';

/** More than this is taken for a mistake in the unit. */
const MOST_PIECES = 100;

/** Splits each integration that is longer than `seconds` into equal ones that are not. */
export function upsampleInTime(
  source: VisibilityDataset,
  seconds: number,
  table: EarthOrientationTable,
  options: Pick<AverageOptions, 'sum'> & DriftOptions = {},
): VisibilityDataset {
  const { rows } = source.metadata;
  requirePositiveIntegrations(rows);
  const [shortest, longest] = extent(rows.integrationTime);
  if (longest <= seconds + SECONDS_TOLERANCE) return source;
  if (!(shortest / seconds <= MOST_PIECES)) {
    throw new InputError(
      `Integrations of ${shortest} s would each become more than ${MOST_PIECES} of ${seconds} s. Is that time in seconds?`,
    );
  }
  const pieceCounts = rows.integrationTime.map((whole) =>
    Math.max(1, Math.ceil((whole - SECONDS_TOLERANCE) / seconds)),
  );
  const parents = new Int32Array(pieceCounts.reduce((total, count) => total + count));
  const [timeJd, integrationTime] = [
    new Float64Array(parents.length),
    new Float64Array(parents.length),
  ];
  let next = 0;
  pieceCounts.forEach((count, row) => {
    for (let piece = 0; piece < count; piece++, next++) {
      parents[next] = row;
      integrationTime[next] = rows.integrationTime[row] / count;
      timeJd[next] =
        rows.timeJd[row] + ((piece - (count - 1) / 2) * integrationTime[next]) / SECONDS_PER_DAY;
    }
  });
  const pieces = { ...gatherRows(rows, parents), timeJd, integrationTime };
  const order = rowOrder(pieces, { by: 'time' });
  const repeated = pickSamples(source, { rows: gather(parents, order) });
  const metadata = atNewTimes(source.metadata, gatherRows(pieces, order), table);
  const long = repeated.metadata.rows;
  let split = turnFringes(
    repeated,
    driftPaths(source.metadata, long, metadata.rows, table, options),
    metadata,
  );
  if (options.sum) {
    split = changeSamples(split, metadata, ({ data, rowCount }, wanted) => {
      const perRow = data.length / rowCount;
      wanted.rows.forEach((row, place) => {
        const share = metadata.rows.integrationTime[row] / long.integrationTime[row];
        for (let at = place * perRow; at < (place + 1) * perRow; at++) data[at] *= share;
      });
    });
  }
  return recorded(split, `Split integrations to at most ${seconds} s`);
}

/** Averages if any integration is at most half of `seconds`, and splits if any is twice it. */
export function resampleInTime(
  source: VisibilityDataset,
  seconds: number,
  table: EarthOrientationTable,
  options: TimeAverageOptions = {},
): VisibilityDataset {
  const [shortest, longest] = extent(source.metadata.rows.integrationTime);
  const averaged =
    2 * shortest <= seconds + SECONDS_TOLERANCE
      ? downsampleInTime(source, { seconds }, table, options)
      : source;
  return longest >= 2 * seconds - SECONDS_TOLERANCE
    ? upsampleInTime(averaged, seconds, table, options)
    : averaged;
}
