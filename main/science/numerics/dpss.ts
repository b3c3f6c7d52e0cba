import { filtering } from '../../../native/filtering.ts';
import { TURN } from '../constants.ts';
import { InputError } from '../errors.ts';
import { evenGridOf } from './even-grid.ts';
import { extent } from './indices.ts';

/** Real functions at some positions, [term][position], each of about unit norm. */
export interface Basis {
  vectors: Float64Array;
  termCount: number;
}

const MOST_TERMS = 2048;
const MOST_VALUES = 2 ** 25;
/** Positions this near a grid, in steps, take the grid's sequences as they are. */
const SLACK = 1e-4;

/** The band's kernel, sin(2πW x) / πx. */
const kernel = (halfWidth: number, lag: number): number =>
  lag === 0 ? 2 * halfWidth : Math.sin(TURN * halfWidth * lag) / (Math.PI * lag);

/** λ v(x) = Σ kernel(x − n) v[n], which holds between the samples too. */
function bandLimited(sequence: Float64Array, kernels: Float64Array): number {
  let sum = 0;
  for (let n = 0; n < sequence.length; n++) sum += kernels[n] * sequence[n];
  return sum;
}

/** The share λ of a sequence's power that lies in the band, from its equation at its peak. */
function concentrationOf(sequence: Float64Array, byLag: Float64Array): number {
  const [least, greatest] = extent(sequence);
  const peak = sequence.indexOf(greatest > -least ? greatest : least);
  return bandLimited(sequence, byLag.subarray(sequence.length - 1 - peak)) / sequence[peak];
}

/** The bound of Karnik, Romberg and Davenport (2021) on how many λ pass the cutoff. */
const mostTerms = (length: number, halfWidth: number, cutoff: number): number =>
  Math.ceil(
    2 * length * halfWidth + (2 / Math.PI ** 2) * Math.log(4 * length) * Math.log(4 / cutoff),
  );

function requireRoom(termCount: number, length: number): void {
  if (termCount <= MOST_TERMS && termCount * length <= MOST_VALUES) return;
  throw new InputError(
    `A DPSS fit here needs about ${termCount} terms over ${length} samples, which is too many. Use a narrower filter, or fewer samples at a time.`,
  );
}

/**
 * The discrete prolate spheroidal sequences whose concentration is at least `cutoff`, and always the first.
 *
 * @param halfWidth in cycles a sample, under ½
 */
export function slepianSequences(
  length: number,
  halfWidth: number,
  cutoff: number,
): { sequences: Float64Array[]; concentrations: number[] } {
  const count = Math.min(length, mostTerms(length, halfWidth, cutoff));
  requireRoom(count, length);
  const packed = new Float64Array(count * length);
  filtering().slepianSequences(packed, length, halfWidth);
  const byLag = new Float64Array(2 * length).map((_, at) => kernel(halfWidth, at + 1 - length));
  const all = Array.from({ length: count }, (_, k) =>
    packed.subarray(k * length, (k + 1) * length),
  );
  const concentrations = all.map((sequence) => concentrationOf(sequence, byLag));
  const kept =
    1 +
    Math.max(
      0,
      concentrations.findLastIndex((share) => share >= cutoff),
    );
  return { sequences: all.slice(0, kept), concentrations: concentrations.slice(0, kept) };
}

function identity(length: number): Basis {
  requireRoom(length, length);
  const vectors = new Float64Array(length ** 2).map((_, at) => Number(at % (length + 1) === 0));
  return { vectors, termCount: length };
}

/** Sequences on a coarse grid over the same span, carried to the positions by their own equation. */
function unevenBasis(positions: Float64Array, halfWidth: number, cutoff: number): Basis {
  const [first, last] = extent(positions);
  const cycles = halfWidth * (last - first);
  if (2 * cycles >= positions.length) return identity(positions.length);
  const nodeCount = 64 + Math.ceil(8 * cycles);
  const perNode = cycles / (nodeCount - 1);
  const { sequences, concentrations } = slepianSequences(nodeCount, perNode, cutoff);
  requireRoom(sequences.length, positions.length);
  const vectors = new Float64Array(sequences.length * positions.length);
  const scale = Math.sqrt(nodeCount / positions.length);
  positions.forEach((position, at) => {
    const place = ((position - first) / (last - first)) * (nodeCount - 1);
    const kernels = new Float64Array(nodeCount).map((_, node) => kernel(perNode, place - node));
    sequences.forEach((sequence, k) => {
      vectors[k * positions.length + at] =
        (scale * bandLimited(sequence, kernels)) / concentrations[k];
    });
  });
  return { vectors, termCount: sequences.length };
}

/**
 * Functions that span exp(2πi f x) for |f| ≤ `halfWidth`, to about √cutoff, at any positions x.
 * A band that the positions cannot resolve gives at least as many terms as positions.
 */
export function dpssBasis(positions: Float64Array, halfWidth: number, cutoff: number): Basis {
  const { length } = positions;
  const [first, last] = extent(positions);
  if (halfWidth === 0 || first === last) {
    return { vectors: new Float64Array(length).fill(length ** -0.5), termCount: 1 };
  }
  const grid = evenGridOf(positions, SLACK);
  if (!grid) return unevenBasis(positions, halfWidth, cutoff);
  if (halfWidth * grid.step >= 0.5) return identity(length);
  const { sequences } = slepianSequences(grid.length, halfWidth * grid.step, cutoff);
  const vectors = new Float64Array(sequences.length * length);
  sequences.forEach((sequence, k) => {
    for (let at = 0; at < length; at++) vectors[k * length + at] = sequence[grid.places[at]];
  });
  return { vectors, termCount: sequences.length };
}
