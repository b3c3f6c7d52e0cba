import { NUMBERS_PER_PAIR } from './integrations.ts';
import {
  LEAST_DEVIATION,
  type Quantised,
  quantised,
  trueCovariance,
  trueDeviation,
} from './quantisation.ts';

/** Which feed, x as 0 and y as 1, each of xx, yy, xy and yx takes from the first and second tile. */
const FIRST_FEED = [0, 1, 0, 1];
const SECOND_FEED = [0, 1, 1, 0];

/**
 * [tile][fine channel][feed], from the autocorrelations of one integration.
 *
 * @param unit what the correlator records for a variance of one level squared
 */
export function inputLevels(autos: Float32Array, unit: number): Quantised[] {
  return Array.from({ length: (2 * autos.length) / NUMBERS_PER_PAIR }, (_, input) => {
    const power = autos[(input >> 1) * NUMBERS_PER_PAIR + 2 * (input & 1)];
    return quantised(trueDeviation(Math.sqrt(power / unit)));
  });
}

/** Corrects one pair's products in place, and flags the channels where an input is too faint. */
export function correctPair(
  products: Float32Array,
  flags: Uint8Array,
  [one, other]: [number, number],
  levels: Quantised[],
  unit: number,
): void {
  const isFaint = ({ deviation }: Quantised): boolean =>
    deviation > 0 && deviation <= LEAST_DEVIATION;
  for (let fine = 0; fine < flags.length; fine++) {
    for (let product = 0; product < 4; product++) {
      const first = levels[2 * (one * flags.length + fine) + FIRST_FEED[product]];
      const second = levels[2 * (other * flags.length + fine) + SECOND_FEED[product]];
      const at = fine * NUMBERS_PER_PAIR + 2 * product;
      if (isFaint(first) || isFaint(second)) flags[fine] = 1;
      if (first === second) products[at] = unit * first.deviation ** 2;
      else {
        products[at] = unit * trueCovariance(products[at] / unit, first, second);
        products[at + 1] = unit * trueCovariance(products[at + 1] / unit, first, second);
      }
    }
  }
}
