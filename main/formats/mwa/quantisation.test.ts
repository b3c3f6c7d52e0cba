import { expect, test } from 'vitest';
import { seededRandom } from '../../science/numerics/random.ts';
import { quantised, trueCovariance, trueDeviation } from './quantisation.ts';

test.each([
  [0.7, 1.5, 0.3],
  [4.5, 6, -0.7],
])(
  'noise of deviations %d and %d and correlation %d is recovered after rounding',
  (one, other, rho) => {
    const random = seededRandom(7);
    const level = (voltage: number) => Math.max(-7, Math.min(7, Math.round(voltage)));
    const count = 400_000;
    let [firstPower, secondPower, product] = [0, 0, 0];
    for (let sample = 0; sample < count; sample++) {
      const shared = random.normal();
      const first = level(one * shared);
      const second = level(other * (rho * shared + Math.sqrt(1 - rho ** 2) * random.normal()));
      firstPower += first ** 2 / count;
      secondPower += second ** 2 / count;
      product += (first * second) / count;
    }
    const [first, second] = [firstPower, secondPower].map((power) =>
      quantised(trueDeviation(Math.sqrt(power))),
    );
    expect(first.deviation / one).toBeCloseTo(1, 2);
    expect(second.deviation / other).toBeCloseTo(1, 2);
    expect(trueCovariance(product, first, second) / (one * other)).toBeCloseTo(rho, 2);
  },
);
