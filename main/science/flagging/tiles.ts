import { SECONDS_PER_DAY } from '../constants.ts';
import { firstPassing } from '../numerics/bisection.ts';
import { extent, gather, type Indices } from '../numerics/indices.ts';
import { median } from '../numerics/medians.ts';
import { baselineAxis, timeAxis } from '../visibilities/axes.ts';
import { groupByRank, groupCount, membersOf } from '../visibilities/groups.ts';
import type { Rows, VisibilityMetadata } from '../visibilities/metadata.ts';

/** A night as its distinct times and its unbroken series, whatever files it came in. */
export interface Night {
  timeJd: Float64Array;
  lst: Float64Array;
  timeOfRow: Int32Array;
  /** Rows of one baseline in time order, with no gap or change of field among them. */
  series: Indices[];
  samplesPerRow: number;
}

/** A pause of this many integrations breaks a series. */
const GAP = 5;

export function nightOf(
  metadata: VisibilityMetadata,
  takes: (row: number) => boolean = () => true,
): Night {
  const { rows, channels, polarizations } = metadata;
  const { values: timeJd, ofRow: timeOfRow } = timeAxis(rows);
  const lst = new Float64Array(timeJd.length);
  timeOfRow.forEach((time, row) => (lst[time] = rows.lst[row]));
  const cadence = median(timeJd.subarray(1).map((jd, time) => jd - timeJd[time]));
  const gap = GAP * Math.max(cadence, extent(rows.integrationTime)[1] / SECONDS_PER_DAY);
  const baselines = baselineAxis(rows);
  const inTimeOrder = groupByRank(timeOfRow, timeJd.length).members.filter(takes);
  const groups = groupByRank(baselines.ofRow, baselines.values.length, inTimeOrder);
  const continues = (earlier: number, later: number): boolean =>
    rows.phaseCentreId[later] === rows.phaseCentreId[earlier] &&
    !(rows.timeJd[later] - rows.timeJd[earlier] > gap);
  const series: Indices[] = [];
  for (let group = 0; group < groupCount(groups); group++) {
    const members = membersOf(groups, group);
    for (let first = 0, end = 1; end <= members.length; end++) {
      if (end < members.length && continues(members[end - 1], members[end])) continue;
      series.push(members.subarray(first, end));
      first = end;
    }
  }
  return {
    timeJd,
    lst,
    timeOfRow,
    series,
    samplesPerRow: channels.frequency.length * polarizations.length,
  };
}

export const isAutocorrelation = (rows: Rows, row: number): boolean =>
  rows.antenna1[row] === rows.antenna2[row];

/** The cross-correlations, or the autocorrelations of data that have nothing else. */
export function crossNightOf(metadata: VisibilityMetadata): Night {
  const crosses = nightOf(metadata, (row) => !isAutocorrelation(metadata.rows, row));
  return crosses.series.length > 0 ? crosses : nightOf(metadata);
}

/** Some baselines over some times, with the rows before and after that their results depend on. */
export interface Tile {
  /** The rows to read, ascending. */
  rows: Indices;
  /** For each of them, its time less `firstTime`. The tile answers for 0 up to `timeCount`. */
  times: Int32Array;
  /** Places among `rows`. */
  series: Indices[];
  firstTime: number;
  timeCount: number;
}

export interface Tiling {
  timesPerTile: number;
  rowsBefore: number;
  rowsAfter: number;
}

const SAMPLES_PER_TILE = 2 ** 20;

/** A tile closes with the series that fills it. */
export function mostTileSamples({ samplesPerRow, timeJd }: Night, tiling: Tiling): number {
  const rows = Math.min(timeJd.length, tiling.timesPerTile + tiling.rowsBefore + tiling.rowsAfter);
  return SAMPLES_PER_TILE + rows * samplesPerRow;
}

function tileOf(night: Night, pieces: Indices[], firstTime: number, timeCount: number): Tile {
  const rows = Int32Array.from(pieces.flatMap((piece) => [...piece])).sort();
  const placeOf = (row: number): number => firstPassing(rows.length, (place) => rows[place] >= row);
  const times = gather(night.timeOfRow, rows).map((time) => time - firstTime);
  return { rows, times, series: pieces.map((piece) => piece.map(placeOf)), firstTime, timeCount };
}

/** Cuts a night into tiles whose size does not grow with its length. */
export function* tilesOf(night: Night, tiling: Tiling): Generator<Tile & { fractionDone: number }> {
  const total = night.timeJd.length;
  const step = Math.ceil(total / Math.ceil(total / tiling.timesPerTile));
  for (let firstTime = 0; firstTime < total; firstTime += step) {
    const timeCount = Math.min(step, total - firstTime);
    let pieces: Indices[] = [];
    let rowCount = 0;
    for (const [index, series] of night.series.entries()) {
      const [first, end] = [firstTime, firstTime + timeCount].map((time) =>
        firstPassing(series.length, (place) => night.timeOfRow[series[place]] >= time),
      );
      if (end > first) {
        pieces.push(
          series.subarray(Math.max(0, first - tiling.rowsBefore), end + tiling.rowsAfter),
        );
        rowCount += pieces[pieces.length - 1].length;
      }
      const isLast = index === night.series.length - 1;
      if (rowCount === 0 || (rowCount * night.samplesPerRow < SAMPLES_PER_TILE && !isLast))
        continue;
      const fractionDone = (firstTime + (timeCount * index) / night.series.length) / total;
      yield { ...tileOf(night, pieces, firstTime, timeCount), fractionDone };
      [pieces, rowCount] = [[], 0];
    }
  }
}
