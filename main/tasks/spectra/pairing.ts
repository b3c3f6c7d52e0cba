import { EARTH_ROTATION, HOUR_ANGLE } from '../../science/constants.ts';
import { InputError, type Warn } from '../../science/errors.ts';
import { extent } from '../../science/numerics/indices.ts';
import { norm, wrapAngle } from '../../science/numerics/vectors.ts';
import { baselineAxis, baselineKey, timeAxis } from '../../science/visibilities/axes.ts';
import type { VisibilityDataset } from '../../science/visibilities/dataset.ts';
import type { Rows, VisibilityMetadata } from '../../science/visibilities/metadata.ts';
import {
  type RedundantGroup,
  redundantGroupsOfData,
} from '../../science/visibilities/redundancy/groups.ts';
import { counted, span } from '../framework/wording.ts';
import type { SpectrumParameters } from './parameters.ts';

/** One of the datasets that are multiplied, on the first one's times. */
export interface Side {
  dataset: VisibilityDataset;
  /** By `baselineKey`: the row at each time, or −1. */
  rowsOf: Map<number, Int32Array>;
}

export interface Times {
  timeJd: Float64Array;
  lst: Float64Array;
  ofRow: Int32Array;
}

export function timesOf(rows: Rows): Times {
  const { values, ofRow } = timeAxis(rows);
  const lst = new Float64Array(values.length);
  ofRow.forEach((time, row) => (lst[time] = rows.lst[row]));
  return { timeJd: values, lst, ofRow };
}

/** For each of `rows`, the first dataset's time at its LST, or −1. No time is used twice. */
export function matchTimes(first: Times, rows: Rows, file: string, warn: Warn): Int32Array {
  const own = timesOf(rows);
  const reach = 1.05 * EARTH_ROTATION * extent(rows.integrationTime)[1];
  const gap = (time: number, other: number): number =>
    Math.abs(wrapAngle(first.lst[time] - own.lst[other]));
  const nearby = Array.from(own.lst).flatMap((_, other) =>
    [...first.lst.keys()].filter((time) => gap(time, other) <= reach).map((time) => [time, other]),
  );
  // Gaps that differ only by rounding, as between even and odd times, are taken in order.
  const rank = ([time, other]: number[]): number => Math.round((1e3 * gap(time, other)) / reach);
  const matches = new Int32Array(own.lst.length).fill(-1);
  const taken = new Set<number>();
  for (const [time, other] of nearby.sort((a, b) => rank(a) - rank(b))) {
    if (taken.has(time) || matches[other] >= 0) continue;
    taken.add(time);
    matches[other] = time;
  }
  if (taken.size === 0) {
    const [wanted, found] = [first, own].map(({ lst }) =>
      span(extent(lst), (angle) => `${(angle / HOUR_ANGLE).toFixed(3)} h`),
    );
    throw new InputError(
      `expected the LSTs of the first dataset (${wanted}), found ${found}. Make both with lstbin --groups 2.`,
      { file },
    );
  }
  if (taken.size < first.lst.length)
    warn(`Only ${taken.size} of ${counted(first.lst.length, 'time')} have a partner in ${file}.`);
  return own.ofRow.map((time) => matches[time]);
}

export function sideOf(dataset: VisibilityDataset, timeOfRow: Int32Array, count: number): Side {
  const { values, ofRow } = baselineAxis(dataset.metadata.rows);
  const lists = values.map(() => new Int32Array(count).fill(-1));
  timeOfRow.forEach((time, row) => {
    if (time >= 0) lists[ofRow[row]][time] = row;
  });
  return { dataset, rowsOf: new Map(values.map((pair, at) => [baselineKey(...pair), lists[at]])) };
}

/** Without the autocorrelations. */
function crossGroups(metadata: VisibilityMetadata, tolerance: number): RedundantGroup[] {
  return redundantGroupsOfData(metadata, { tolerance }).filter(({ baselines }) =>
    baselines.every(([first, second]) => first !== second),
  );
}

const isRedundant = ({ baselines }: RedundantGroup): boolean => baselines.length > 1;

/** The groups that have products, from the shortest. */
export function chooseGroups(
  metadata: VisibilityMetadata,
  given: SpectrumParameters,
  isCrossed: boolean,
  warn: Warn,
): RedundantGroup[] {
  const [file] = given.inputs;
  const all = crossGroups(metadata, given.tolerance);
  if (all.length === 0) {
    throw new InputError(
      'expected cross-correlations, found none that --tolerance tells from autocorrelations.',
      { file },
    );
  }
  const groups = isCrossed || given.selfProducts ? all : all.filter(isRedundant);
  if (groups.length === 0) {
    const wider = [2, 4, 8]
      .map((factor) => factor * given.tolerance)
      .find((tolerance) => crossGroups(metadata, tolerance).some(isRedundant));
    const widen = wider ? `--tolerance ${wider} would group some. ` : '';
    throw new InputError(
      `no two of its ${counted(all.length, 'baseline')} are redundant within ${given.tolerance} m, and a baseline times itself is biased by its noise. ${widen}Multiply by a second dataset with --with, or accept the bias with --self-products.`,
      { file },
    );
  }
  // Even a perfect grid has a few, between its far corners.
  if (all.length - groups.length > 0.1 * all.flatMap(({ baselines }) => baselines).length) {
    warn(
      `Left out ${counted(all.length - groups.length, 'baseline')} with no redundant partner. --with or --self-products would use them.`,
    );
  }
  return groups.sort((a, b) => norm(a.vector) - norm(b.vector));
}
