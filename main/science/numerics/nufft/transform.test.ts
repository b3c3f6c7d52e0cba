import fc from 'fast-check';
import { expect, test } from 'vitest';
import { TURN } from '../../constants.ts';
import { seededRandom } from '../random.ts';
import { PAIR_LANES, type PlanePlan, planePlans } from './plan.ts';
import { PlaneTransform } from './transform.ts';

const BOXES = { pointCorner: 2, targetCorner: 2 };

function transformed(plan: PlanePlan, points: number[], weights: number[], targets: number[]) {
  const transform = new PlaneTransform(plan, Float64Array.from(points), Float64Array.from(targets));
  const values = new Float64Array(targets.length);
  transform.run(Float64Array.from(weights), values, () => undefined);
  transform.release();
  return values;
}

test('every plan turns one point into its plane wave, out to the corners of both ranges', () => {
  const reach = fc.constantFrom(0, 0.01, 0.7, 3, 11);
  fc.assert(
    fc.property(
      fc.record({
        pointReach: fc.tuple(reach, reach).map((pair) => pair.map((x) => x / 4)),
        sizes: fc.tuple(reach, reach),
        isPeriodic: fc.boolean(),
        digits: fc.integer({ min: 20, max: 110 }),
        seed: fc.nat(),
      }),
      ({ pointReach, sizes, isPeriodic, digits, seed }) => {
        const random = seededRandom(seed);
        const within = (most: number) => most * Math.max(-1, Math.min(1, 1.5 * random.normal()));
        const whole = (value: number) => (isPeriodic ? Math.round(value) : value);
        const [targetReach, tolerance] = [sizes.map(whole), 10 ** (-digits / 10)];
        const [x, y] = pointReach.map(within);
        const targets = Array.from({ length: 80 }, (_, at) => whole(within(targetReach[at % 2])));
        const counts = { pointCount: 1, targetCount: 40, ...BOXES };
        const plans = planePlans({ pointReach, targetReach, isPeriodic, tolerance, ...counts });
        expect(plans).not.toEqual([]);
        for (const plan of plans.filter(({ lanes }) => lanes === PAIR_LANES)) {
          const values = transformed(plan, [x, y], [0.6, 0.8], targets);
          let worst = 0;
          for (let at = 0; at < targets.length; at += 2) {
            const phase = TURN * (x * targets[at] + y * targets[at + 1]) + Math.atan2(0.8, 0.6);
            const error = Math.hypot(
              values[at] - Math.cos(phase),
              values[at + 1] - Math.sin(phase),
            );
            worst = Math.max(worst, error);
          }
          expect(worst).toBeLessThan(tolerance);
        }
      },
    ),
    { numRuns: 150 },
  );
});

test.each([1e-60, 0.1, 1e60])('100,000 weights of %d at one place add up', (weight) => {
  const count = 100_000;
  const ranges = { pointReach: [1, 1], targetReach: [5, 5], isPeriodic: false, ...BOXES };
  const plans = planePlans({ ...ranges, pointCount: count, targetCount: 1, tolerance: 3e-5 });
  const filled = (pair: number[]) => Array.from({ length: 2 * count }, (_, at) => pair[at % 2]);
  const single = plans.filter(({ isDouble }) => !isDouble);
  const [real, imaginary] = transformed(
    single[0],
    filled([0.25, 0.3]),
    filled([weight, 0]),
    [1, 0],
  );
  expect(Math.hypot(real, imaginary - count * weight) / (count * weight)).toBeLessThan(1e-5);
});
