import { seededRandom } from '../numerics/random.ts';
import type { Products } from './products.ts';

/** One group in one polarization, averaged over time. */
export interface Average extends Omit<Products, 'weight'> {
  error: Float64Array;
  /** From zero delay up. */
  foldedPower: Float64Array;
  foldedError: Float64Array;
}

export interface Resampling {
  bootstraps: number;
  /** How many times in a row are drawn together. */
  bootstrapTimes?: number;
  seed: number;
}

const MOST_BLOCKS = 32;

export const foldedLength = (length: number): number => (length >> 1) + 1;

/** How many delays fold onto one: 1 at zero and at the Nyquist delay, else 2. */
export const foldCount = (place: number, length: number): number =>
  place === 0 || 2 * place === length ? 1 : 2;

/** The mean of each delay and its negative. */
export function fold(values: Float64Array): Float64Array {
  const [length, zero] = [values.length, values.length >> 1];
  return new Float64Array(foldedLength(length)).map(
    (_, place) => (values[zero - place] + values[(zero + place) % length]) / 2,
  );
}

type Weighted = Pick<Products, 'power' | 'weight'>;

function meanOf(items: Weighted[]): Weighted {
  const weight = items.reduce((sum, item) => sum + item.weight, 0);
  const power = new Float64Array(items[0].power.length);
  for (const { power: own, weight: ownWeight } of items) {
    const share = ownWeight / weight;
    for (let at = 0; at < power.length; at++) power[at] += share * own[at];
  }
  return { power, weight };
}

/** The scatter of the mean over blocks drawn with replacement, times √(n / (n − 1)). */
function bootstrap(blocks: Weighted[], { bootstraps, seed }: Resampling): Float64Array {
  const { power: mean } = meanOf(blocks);
  const squares = new Float64Array(mean.length);
  if (blocks.length < 2 || bootstraps === 0) return squares.fill(NaN);
  const random = seededRandom(seed);
  for (let draw = 0; draw < bootstraps; draw++) {
    const { power } = meanOf(
      blocks.map(() => blocks[Math.floor(random.uniform() * blocks.length)]),
    );
    for (let at = 0; at < mean.length; at++) {
      const offset = power[at] - mean[at];
      squares[at] += offset * offset;
    }
  }
  return squares.map((sum) => Math.sqrt((sum * blocks.length) / (blocks.length - 1) / bootstraps));
}

/** Weights each time by the inverse of its thermal variance. */
export function averageTimes(products: Products[], resampling: Resampling): Average {
  const times = products.map((each) => ({ ...each, weight: each.thermalError ** -2 }));
  const size = resampling.bootstrapTimes ?? Math.ceil(times.length / MOST_BLOCKS);
  const blocks = Array.from({ length: Math.ceil(times.length / size) }, (_, block) =>
    meanOf(times.slice(block * size, (block + 1) * size)),
  );
  const folded = blocks.map(({ power, weight }) => ({ power: fold(power), weight }));
  const { power, weight } = meanOf(blocks);
  return {
    power,
    error: bootstrap(blocks, resampling),
    foldedPower: fold(power),
    foldedError: bootstrap(folded, resampling),
    noise: meanOf(times.map((each) => ({ power: each.noise, weight: each.weight }))).power,
    thermalError: weight ** -0.5,
    thermalPower: times.reduce((sum, each) => sum + each.weight * each.thermalPower, 0) / weight,
  };
}
