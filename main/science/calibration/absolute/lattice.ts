import { InputError } from '../../errors.ts';
import { groupRedundant } from '../../visibilities/redundancy/groups.ts';
import type { Baseline } from '../../visibilities/axes.ts';
import type { Baselines } from '../model/baselines.ts';

/**
 * The phases that redundancy cannot see: antenna a may turn by Φ·xₐ for any Φ. The coordinates x
 * are whole numbers, so surveying errors do not enter and Φ matters only modulo 2π. A hexagon has
 * two dimensions; each sub-array that is not tied to the rest adds some.
 */
export interface Lattice {
  dimensions: number;
  /** By antenna number. An antenna that shares no baseline vector has none. */
  coordinates: Map<number, number[]>;
  /** [group][dimension]: x₁ − x₂ of each set of redundant baselines. */
  steps: Int32Array;
  /** For each baseline that was given, its group, or −1. */
  groupOf: Int32Array;
  isReversed: Uint8Array;
}

/** More than any array built to be redundant has. */
const MOST_DIMENSIONS = 12;

const inner = (a: number[], b: number[]): number =>
  a.reduce((sum, value, place) => sum + value * b[place], 0);

function subtractMultiple(column: number[], other: number[], multiple: number): void {
  if (multiple !== 0) other.forEach((value, place) => (column[place] -= multiple * value));
}

/** Keeps the whole-number combinations of the columns that give two baselines the same phase. */
function impose(columns: number[][], [a, b]: Baseline, [c, d]: Baseline): void {
  const miss = (column: number[]): number => column[a] - column[b] - column[c] + column[d];
  // Euclid's algorithm, until one column bears the whole of the miss.
  for (;;) {
    const missing = columns.filter((column) => miss(column) !== 0);
    if (missing.length === 0) return;
    const pivot = missing.reduce((x, y) => (Math.abs(miss(y)) < Math.abs(miss(x)) ? y : x));
    if (missing.length === 1) return void columns.splice(columns.indexOf(pivot), 1);
    for (const column of missing) {
      if (column !== pivot) subtractMultiple(column, pivot, Math.round(miss(column) / miss(pivot)));
    }
  }
}

/** Gauss's reduction, pair by pair, so that neighbouring antennas are a step or so apart. */
function shorten(columns: number[][]): void {
  const total = (column: number[]): number => column.reduce((sum, value) => sum + value, 0);
  const covariance = (a: number[], b: number[]): number =>
    a.length * inner(a, b) - total(a) * total(b);
  for (let isChanging = true; isChanging;) {
    isChanging = false;
    for (const column of columns) {
      for (const other of columns) {
        const share = covariance(column, other) / covariance(other, other);
        if (other === column || Math.abs(share) <= 0.5) continue;
        subtractMultiple(column, other, Math.round(share));
        isChanging = true;
      }
    }
  }
}

/** @param antennas those with gains; the baselines of others are left out */
export function degenerateLattice(
  { pairs, vectors }: Baselines,
  antennas: Set<number>,
  tolerance: number,
): Lattice {
  const isAmong = (numbers: { has(number: number): boolean }, [first, second]: Baseline): boolean =>
    first !== second && numbers.has(first) && numbers.has(second);
  const groups = groupRedundant(
    pairs.filter((pair) => isAmong(antennas, pair)),
    vectors.filter((_, baseline) => isAmong(antennas, pairs[baseline])),
    { tolerance },
  ).filter(({ baselines }) => baselines.length > 1);
  const numbers = [...new Set(groups.flatMap(({ baselines }) => baselines.flat()))];
  const places = new Map(numbers.map((number, place) => [number, place]));
  // The first antenna stays at the origin, which leaves out the overall phase.
  const columns = numbers.slice(1).map((own) => numbers.map((number) => Number(number === own)));
  for (const { baselines, isReversed } of groups) {
    const [first, ...others] = baselines.map((pair, member): Baseline => {
      const [a, b] = pair.map((number) => places.get(number) ?? 0);
      return isReversed[member] ? [b, a] : [a, b];
    });
    for (const other of others) impose(columns, first, other);
  }
  if (antennas.size > 0 && (columns.length === 0 || columns.length > MOST_DIMENSIONS)) {
    const found =
      groups.length === 0 ? 'no two baselines are alike' : `${columns.length} phases stay free`;
    throw new InputError(
      `the ${antennas.size} antennas with gains are not redundant enough: within ${tolerance} m, ${found}. ` +
        'Raise --tolerance, or solve every gain with skycal.',
    );
  }
  shorten(columns);
  const coordinates = new Map(numbers.map((number, at) => [number, columns.map((x) => x[at])]));
  const known = new Map<string, number>();
  const steps: number[] = [];
  const isReversed = new Uint8Array(pairs.length);
  const groupOf = Int32Array.from(pairs, ([first, second], baseline) => {
    const [from, to] = [coordinates.get(first), coordinates.get(second)];
    if (!from || !to || first === second) return -1;
    const sign = Math.sign(from.map((x, at) => x - to[at]).find((x) => x !== 0) ?? 1);
    const step = from.map((x, at) => sign * (x - to[at]));
    isReversed[baseline] = Number(sign < 0);
    const group = known.get(step.join()) ?? known.size;
    if (group === known.size) steps.push(...step);
    known.set(step.join(), group);
    return group;
  });
  return {
    dimensions: columns.length,
    coordinates,
    steps: Int32Array.from(steps),
    groupOf,
    isReversed,
  };
}
