import { ticks } from 'd3-array';
import { significant } from '../../notation/numbers.ts';
import type { Range, Tick, Warp } from '../../plots/scales.ts';

export const STRETCHES = ['linear', 'sqrt', 'asinh', 'log'] as const;
export type Stretch = (typeof STRETCHES)[number];

/** As in ds9: the logarithm spans three decades above the lower limit. */
const DECADES = 1000;

/**
 * Takes the limits to 0 and 1.
 *
 * @param noise asinh is linear within a few times this of zero
 */
export function warpOf(stretch: Stretch, [low, high]: Range, noise: number): Warp {
  const knee = Math.max(3 * noise, 1e-4 * (high - low));
  const above = (value: number): number => Math.max(0, (value - low) / (high - low));
  const from = (share: number): number => low + share * (high - low);
  const [start, end] = [Math.asinh(low / knee), Math.asinh(high / knee)];
  const warps: Record<Stretch, Warp> = {
    linear: { toPlace: above, toValue: from },
    sqrt: { toPlace: (value) => Math.sqrt(above(value)), toValue: (place) => from(place ** 2) },
    asinh: {
      toPlace: (value) => (Math.asinh(value / knee) - start) / (end - start),
      toValue: (place) => knee * Math.sinh(start + place * (end - start)),
    },
    log: {
      toPlace: (value) => Math.log1p(DECADES * above(value)) / Math.log1p(DECADES),
      toValue: (place) => from(Math.expm1(place * Math.log1p(DECADES)) / DECADES),
    },
  };
  return warps[stretch];
}

/** Round values at about even places from 0 to 1. */
export function stretchedTicks({ toPlace, toValue }: Warp, count: number): Tick[] {
  const found: Tick[] = [];
  for (let part = 0; part < count; part++) {
    const [low, high] = [toValue(part / count), toValue((part + 1) / count)];
    const value =
      low <= 0 && high >= 0 ? 0 : [1, 2, 5].flatMap((most) => ticks(low, high, most)).at(0);
    if (value === undefined || toPlace(value) - (found.at(-1)?.value ?? -1) < 0.5 / count) continue;
    found.push({ value: toPlace(value), label: significant(value) });
  }
  return found;
}
