import fc from 'fast-check';
import { expect, test } from 'vitest';
import { BATCH_LANES } from '../../../../native/nufft.ts';
import { TURN } from '../../constants.ts';
import { seededRandom } from '../random.ts';
import { BatchTransform, type Term } from './batch.ts';
import { type PlanePlan, planePlans, type PlaneProblem } from './plan.ts';

function batchPlans(problem: Pick<PlaneProblem, 'pointReach' | 'targetReach' | 'tolerance'>) {
  const rest = {
    pointCorner: 2,
    targetCorner: 2,
    isPeriodic: false,
    pointCount: 1,
    targetCount: 1,
  };
  return planePlans({ ...problem, ...rest }).filter(({ lanes }) => lanes === BATCH_LANES);
}

function transformed(plan: PlanePlan, given: number[][], terms: Term[]) {
  const [points, targets, weights, depths] = given.map((numbers) => Float64Array.from(numbers));
  const transform = new BatchTransform(plan, points, targets, weights, depths);
  const values = new Float64Array(BATCH_LANES * targets.length).fill(NaN);
  // A pass must leave nothing behind for the next.
  transform.run(terms.toReversed(), values, () => undefined);
  transform.run(terms, values, () => undefined);
  transform.release();
  return values;
}

test('every plan turns one point into its plane wave in every lane, out to the corners', () => {
  const reach = fc.constantFrom(0, 0.01, 0.7, 3, 11);
  fc.assert(
    fc.property(
      fc.record({
        pointReach: fc.tuple(reach, reach).map((pair) => pair.map((x) => x / 4)),
        targetReach: fc.tuple(reach, reach),
        orders: fc.array(fc.nat(40), { minLength: 1, maxLength: BATCH_LANES }),
        digits: fc.integer({ min: 20, max: 110 }),
        seed: fc.nat(),
      }),
      ({ pointReach, targetReach, orders, digits, seed }) => {
        const random = seededRandom(seed);
        const within = (most: number) => most * Math.max(-1, Math.min(1, 1.5 * random.normal()));
        const [x, y, depth] = [...pointReach, 1].map(within);
        const targets = Array.from({ length: 40 }, (_, at) => within(targetReach[at % 2]));
        const [weights, tolerance] = [[1, -0.5, 0.9], 10 ** (-digits / 10)];
        const terms = orders.map((order, lane): Term => [order, lane % 3]);
        const plans = batchPlans({ pointReach, targetReach, tolerance });
        expect(plans).not.toEqual([]);
        for (const plan of plans) {
          const values = transformed(plan, [[x, y], targets, weights, [depth]], terms);
          const errors = terms.flatMap(([order, weight], lane) =>
            Array.from({ length: targets.length / 2 }, (_, target) => {
              const size = weights[weight] * Math.cos(order * Math.acos(depth));
              const phase = TURN * (x * targets[2 * target] + y * targets[2 * target + 1]);
              const at = 2 * (BATCH_LANES * target + lane);
              return Math.hypot(
                values[at] - size * Math.cos(phase),
                values[at + 1] - size * Math.sin(phase),
              );
            }),
          );
          expect(Math.max(...errors)).toBeLessThan(tolerance);
        }
      },
    ),
    { numRuns: 150 },
  );
});

test.each([1e-60, 0.1, 1e60])('100,000 weights of %d at one place add up', (weight) => {
  const count = 100_000;
  const plans = batchPlans({ pointReach: [1, 1], targetReach: [5, 5], tolerance: 3e-5 });
  const single = plans.filter(({ isDouble }) => !isDouble);
  const points = Array.from({ length: 2 * count }, (_, at) => (at % 2 === 0 ? 0.25 : 0.3));
  const weights = new Array<number>(count).fill(weight);
  const [real, imaginary] = transformed(single[0], [points, [1, 0], weights, []], [[0, 0]]);
  expect(Math.hypot(real, imaginary - count * weight) / (count * weight)).toBeLessThan(1e-5);
});
