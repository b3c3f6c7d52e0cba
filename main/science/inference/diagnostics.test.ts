import { expect, test } from 'vitest';
import { diagnose } from './diagnostics.ts';
import arviz from './fixtures/diagnostics.json' with { type: 'json' };
import { summariseParameter } from './summary.ts';

/** As in scripts/peers/inference.py. */
function chainsOf({ memory, length, offset = 0, spread = 0, step = 0 }: (typeof arviz)[number]) {
  let state = 1;
  return [0, 1, 2, 3].map((chain) => {
    let value = 0;
    return Array.from({ length }, () => {
      state = (state * 48271) % 2147483647;
      value = memory * value + state / 2147483647 - 0.5;
      const draw = value * (1 + spread * chain) + offset * chain;
      return step ? Math.floor(draw / step) : draw;
    });
  });
}

test.each(arviz)("R-hat and effective sample sizes are ArviZ's (%#)", (expected) => {
  const { rhat, essBulk, essTail } = diagnose(chainsOf(expected));
  expect(rhat).toBeCloseTo(expected.rhat, 9);
  expect(essBulk).toBeCloseTo(expected.essBulk, 6);
  expect(essTail).toBeCloseTo(expected.essTail, 6);
});

test('a constant has no diagnostics, and chains stuck apart have the worst', () => {
  expect(summariseParameter([[2, 2, 2, 2]])).toMatchObject({ mean: 2, sd: 0, rhat: NaN, ess: NaN });
  expect(
    diagnose([
      [1, 1, 1, 1],
      [2, 2, 2, 2],
    ]).rhat,
  ).toBe(Infinity);
});

test('angles on both sides of the join are summarised as one group', () => {
  const { mean, sd } = summariseParameter([[359, 3, 359, 3]], { lower: 0, upper: 360 });
  expect(mean).toBeCloseTo(1, 9);
  expect(sd).toBeCloseTo(Math.sqrt(16 / 3), 9);
});
