import type { Baseline } from '../../science/visibilities/axes.ts';

// MIRIAD counts antennas from 1. As in AIPY and pyuvdata, its first antenna is our number 0.
const LARGE_ARRAY_MARK = 65_536;

export const GREATEST_ANTENNA_NUMBER = 2046;

/** 256·a + b, or 2048·a + b + 65536. */
export function decodeBaseline(code: number): Baseline {
  const [pair, radix] = code > LARGE_ARRAY_MARK ? [code - LARGE_ARRAY_MARK, 2048] : [code, 256];
  return [Math.floor(pair / radix) - 1, (pair % radix) - 1];
}

export function encodeBaseline(antenna1: number, antenna2: number): number {
  const [first, second] = [antenna1 + 1, antenna2 + 1];
  return Math.max(first, second) < 256
    ? 256 * first + second
    : 2048 * first + second + LARGE_ARRAY_MARK;
}
