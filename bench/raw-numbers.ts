import { readFileSync } from 'node:fs';

/** A file of doubles and nothing else, as numpy's `tofile` writes it. */
export const numbersIn = (path: string): Float64Array =>
  new Float64Array(new Uint8Array(readFileSync(path)).buffer);

export function greatestDifference(path: string, otherPath: string): number {
  const [values, others] = [numbersIn(path), numbersIn(otherPath)];
  if (values.length !== others.length) return Infinity;
  return values.reduce((worst, value, at) => Math.max(worst, Math.abs(value - others[at])), 0);
}
