import { sumOfProducts } from './tape/arithmetic.ts';
import { phasor } from './tape/functions.ts';
import type { Value } from './tape/term.ts';

/** Places on the sky, or baselines: both turn in the same way. */
export interface Plane {
  east: Value;
  north: Value;
}

export const FWHM_PER_SIGMA = Math.sqrt(8 * Math.LN2);

export const squaredLength = ({ east, north }: Plane): Value =>
  sumOfProducts([east, east], [north, north]);

/** The same places, in axes whose north lies at the position angle. */
export function turned({ east, north }: Plane, angle: Value): Plane {
  const { re: cosine, im: sine } = phasor(angle);
  return {
    east: sumOfProducts([east, cosine], [north, sine, -1]),
    north: sumOfProducts([east, sine], [north, cosine]),
  };
}
