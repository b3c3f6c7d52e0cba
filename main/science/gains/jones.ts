// A Jones matrix is eight numbers: [row][column][real, imaginary].

import type { GainBlock } from './dataset.ts';

/** Matrices for one time. */
export interface JonesTable {
  /** [antenna][channel][8] */
  matrices: Float64Array;
  /** [antenna][channel][feed]. A flagged feed's gain is 1. */
  flags: Uint8Array;
}

/** Replaces a matrix by its inverse, which is not finite if it has none. */
function invert(m: Float64Array, at: number): void {
  const [a, ai, b, bi] = [m[at], m[at + 1], m[at + 2], m[at + 3]];
  const [c, ci, d, di] = [m[at + 4], m[at + 5], m[at + 6], m[at + 7]];
  const real = a * d - ai * di - b * c + bi * ci;
  const imaginary = a * di + ai * d - b * ci - bi * c;
  const power = real * real + imaginary * imaginary;
  const put = (to: number, x: number, y: number): void => {
    m[at + to] = (x * real + y * imaginary) / power;
    m[at + to + 1] = (y * real - x * imaginary) / power;
  };
  put(0, d, di);
  put(2, -b, -bi);
  put(4, -c, -ci);
  put(6, a, ai);
}

const IDENTITY = [1, 0, 0, 0, 0, 0, 1, 0];

/**
 * One time of a block as matrices. With leakage, one bad term spoils both feeds.
 *
 * @param elements for each of the block's Jones terms, 2 × row + column
 */
export function jonesTable(
  block: GainBlock,
  time: number,
  elements: number[],
  inverts: boolean,
): JonesTable {
  const { values, timeCount, jonesCount } = block;
  const count = block.antennaCount * block.channelCount;
  const matrices = new Float64Array(8 * count);
  const flags = new Uint8Array(2 * count);
  const isFull = elements.some((element) => element % 3 !== 0);
  for (let cell = 0; cell < count; cell++) {
    matrices[8 * cell] = matrices[8 * cell + 6] = 1;
    for (let term = 0; term < jonesCount; term++) {
      const from = (cell * timeCount + time) * jonesCount + term;
      const element = elements[term];
      const power = values[2 * from] ** 2 + values[2 * from + 1] ** 2;
      if (block.flags[from] === 0 && power < Infinity && (power > 0 || isFull)) {
        matrices[8 * cell + 2 * element] = values[2 * from];
        matrices[8 * cell + 2 * element + 1] = values[2 * from + 1];
      } else flags[2 * cell + (element >> 1)] = 1;
    }
    if (inverts) invert(matrices, 8 * cell);
    if (
      isFull &&
      (flags[2 * cell] || flags[2 * cell + 1] || !Number.isFinite(matrices[8 * cell]))
    ) {
      flags.fill(1, 2 * cell, 2 * cell + 2);
      matrices.set(IDENTITY, 8 * cell);
    }
  }
  return { matrices, flags };
}

const half = new Float64Array(8);

/** V ← A V Bᴴ, with A and B at `first` and `second` in `m`. */
export function sandwich(v: Float64Array, m: Float64Array, first: number, second: number): void {
  for (let to = 0; to < 8; to += 2) {
    const a = first + (to & 4);
    const b = to & 2;
    half[to] = m[a] * v[b] - m[a + 1] * v[b + 1] + m[a + 2] * v[b + 4] - m[a + 3] * v[b + 5];
    half[to + 1] = m[a] * v[b + 1] + m[a + 1] * v[b] + m[a + 2] * v[b + 5] + m[a + 3] * v[b + 4];
  }
  for (let to = 0; to < 8; to += 2) {
    const a = to & 4;
    const b = second + 2 * (to & 2);
    v[to] =
      half[a] * m[b] + half[a + 1] * m[b + 1] + half[a + 2] * m[b + 2] + half[a + 3] * m[b + 3];
    v[to + 1] =
      half[a + 1] * m[b] - half[a] * m[b + 1] + half[a + 3] * m[b + 2] - half[a + 2] * m[b + 3];
  }
}
