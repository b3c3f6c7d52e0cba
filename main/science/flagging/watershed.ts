import type { Plane } from './plane.ts';

/** The value of a flag that only spread from another. */
export const GROWN = 2;

/** Flags each |z| ≥ `seedSigma`, then spreads all flags to side neighbours with |z| ≥ `growSigma`. */
export function watershed(
  zScores: Plane,
  flags: Uint8Array,
  seedSigma: number,
  growSigma: number,
): void {
  const { values, channelCount } = zScores;
  const frontier: number[] = [];
  for (let at = 0; at < flags.length; at++) {
    if (Math.abs(values[at]) >= seedSigma) flags[at] = 1;
    if (flags[at]) frontier.push(at);
  }
  const visit = (at: number): void => {
    if (flags[at] || !(Math.abs(values[at]) >= growSigma)) return;
    flags[at] = GROWN;
    frontier.push(at);
  };
  for (let at = frontier.pop(); at !== undefined; at = frontier.pop()) {
    const channel = at % channelCount;
    if (channel > 0) visit(at - 1);
    if (channel < channelCount - 1) visit(at + 1);
    if (at >= channelCount) visit(at - channelCount);
    if (at + channelCount < flags.length) visit(at + channelCount);
  }
}
