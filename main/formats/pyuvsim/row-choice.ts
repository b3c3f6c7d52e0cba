import { range } from '../../science/numerics/indices.ts';
import type { Observation } from '../../science/simulation/observation.ts';
import type { Baseline } from '../../science/visibilities/axes.ts';
import type { YamlValue } from '../text/yaml.ts';

/** The rows that `select.blt_inds` names. */
export interface RowChoice {
  /** The places of the times that have any. */
  times: Set<number>;
  has(jd: number, baseline: Baseline): boolean;
  baselinesAt(timeJd: Float64Array): Baseline[];
}

const keyOf = (jd: number, [a, b]: Baseline): string => `${jd} ${Math.min(a, b)} ${Math.max(a, b)}`;

/** Rows are counted before any other selection: every baseline of one time, then of the next. */
export function readRowChoice(
  select: YamlValue | undefined,
  timeJd: Float64Array,
  baselines: Baseline[],
): RowChoice | undefined {
  const count = timeJd.length * baselines.length;
  const isRow = (row: number): boolean => Number.isInteger(row) && row >= 0 && row < count;
  const rows = select
    ?.get('blt_inds')
    ?.items()
    .map((item) => item.number(`a row from 0 to ${count - 1}`, isRow));
  if (!rows) return undefined;
  const timeOf = (row: number): number => Math.floor(row / baselines.length);
  const keys = new Set(
    rows.map((row) => keyOf(timeJd[timeOf(row)], baselines[row % baselines.length])),
  );
  const has: RowChoice['has'] = (jd, baseline) => keys.has(keyOf(jd, baseline));
  return {
    times: new Set(rows.map(timeOf)),
    has,
    baselinesAt: (kept) => baselines.filter((baseline) => kept.some((jd) => has(jd, baseline))),
  };
}

export function keepRows(observation: Observation, choice: RowChoice): Observation {
  const { timeJd, baselines, rowCells = range(0, timeJd.length * baselines.length) } = observation;
  const isChosen = (cell: number): boolean =>
    choice.has(timeJd[Math.floor(cell / baselines.length)], baselines[cell % baselines.length]);
  return { ...observation, rowCells: rowCells.filter(isChosen) };
}
