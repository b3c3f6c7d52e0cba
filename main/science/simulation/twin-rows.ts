import { gather, type Indices } from '../numerics/indices.ts';
import { centreFinder } from '../visibilities/apparent-places.ts';
import { baselineAxis, timeAxis, valueAxis } from '../visibilities/axes.ts';
import { groupByRanks, groupCount, membersOf } from '../visibilities/groups.ts';
import type { Rows, VisibilityMetadata } from '../visibilities/metadata.ts';
import type { Observation } from './observation.ts';

export type RowGrid = Pick<
  Observation,
  'timeJd' | 'integrationTime' | 'baselines' | 'rowCells' | 'rowNumbers' | 'centres'
>;

/** The most cells that are simulated for each that is wanted. */
const MOST_WASTE = 2;

/** Rows that share a time, a phase centre and a length, and in which no baseline comes twice. */
function* snapshotsOf(rows: Rows, baselineOfRow: Indices): Generator<Indices> {
  const ranks = (column: ArrayLike<number>): Indices =>
    valueAxis(Float64Array.from(column), 1e-3).ofRow;
  const groups = groupByRanks([
    ranks(rows.integrationTime),
    timeAxis(rows).ofRow,
    ranks(rows.phaseCentreId),
  ]);
  for (let group = 0; group < groupCount(groups); group++) {
    for (let left = membersOf(groups, group); left.length > 0;) {
      const rowOf = new Map(Array.from(left, (row) => [baselineOfRow[row], row]));
      yield Int32Array.from(rowOf.values());
      left = left.filter((row) => rowOf.get(baselineOfRow[row]) !== row);
    }
  }
}

/** Gathers snapshots for as long as they fill most of a grid. */
function* runsOfSnapshots(rows: Rows, baselineOfRow: Indices): Generator<Indices[]> {
  let [run, baselines, rowCount] = [[] as Indices[], new Set<number>(), 0];
  for (const snapshot of snapshotsOf(rows, baselineOfRow)) {
    const own = gather(baselineOfRow, snapshot);
    const width = baselines.size + own.filter((baseline) => !baselines.has(baseline)).length;
    if (width * (run.length + 1) > MOST_WASTE * (rowCount + snapshot.length)) {
      yield run;
      [run, baselines, rowCount] = [[], new Set(), 0];
    }
    run.push(snapshot);
    for (const baseline of own) baselines.add(baseline);
    rowCount += snapshot.length;
  }
  if (run.length > 0) yield run;
}

/** Any rows as grids of times by baselines, which hold each row once between them. */
export function gridsOfRows({ rows, phaseCentres }: VisibilityMetadata): RowGrid[] {
  const axis = baselineAxis(rows);
  const centreOf = centreFinder(phaseCentres);
  return Array.from(runsOfSnapshots(rows, axis.ofRow), (run) => {
    const rowNumbers = Int32Array.from(run.flatMap((snapshot) => [...snapshot]));
    const used = Int32Array.from(new Set(gather(axis.ofRow, rowNumbers))).sort();
    const places = new Map(Array.from(used, (baseline, place) => [baseline, place]));
    const cells = run.flatMap((snapshot, time) =>
      Array.from(snapshot, (row) => time * used.length + (places.get(axis.ofRow[row]) ?? 0)),
    );
    const firstRows = Int32Array.from(run, ([row]) => row);
    const centres = Array.from(firstRows, (row) => centreOf(rows.phaseCentreId[row]));
    return {
      timeJd: gather(rows.timeJd, firstRows),
      integrationTime: gather(rows.integrationTime, firstRows),
      baselines: Array.from(used, (baseline) => axis.values[baseline]),
      rowCells: Int32Array.from(cells),
      rowNumbers,
      centres: centres.every(({ kind }) => kind === 'unprojected') ? undefined : centres,
    };
  });
}
