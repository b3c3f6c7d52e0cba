import { TURN } from '../constants.ts';
import type { Random } from '../numerics/random.ts';

const WAVES = 16;

/** A random function of unit variance, whose correlation at a lag is exp(−lag² / 2 scale²). */
export function smoothFunction(random: Random, scale: number): (at: number) => number {
  const waves = Array.from({ length: WAVES }, () => ({
    rate: random.normal() / scale,
    phase: TURN * random.uniform(),
  }));
  return (at) =>
    Math.sqrt(2 / WAVES) *
    waves.reduce((sum, { rate, phase }) => sum + Math.cos(rate * at + phase), 0);
}
