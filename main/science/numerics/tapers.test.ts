import fc from 'fast-check';
import { expect, test } from 'vitest';
import { fourierTransformRows } from '../../../native/filtering.ts';
import peers from '../filtering/fixtures/peers.json' with { type: 'json' };
import { taperOf, TAPERS } from './tapers.ts';

test.each(TAPERS)("the taper %s is SciPy's", (name) => {
  const taper = taperOf(name, 9, 0.7);
  peers.tapers[name].forEach((height, at) => expect(taper[at]).toBeCloseTo(height, 13));
  expect([...taperOf(name, 1)]).toEqual([1]);
});

test('rows of any length transform a delayed impulse to exp(−2πi k / N), and back', () => {
  fc.assert(
    fc.property(fc.integer({ min: 2, max: 70 }), (length) => {
      const values = new Float64Array(4 * length);
      values[2 * length + 2] = 1;
      fourierTransformRows(values, length);
      expect(values[2 * length + 3]).toBeCloseTo(-Math.sin((2 * Math.PI) / length), 13);
      fourierTransformRows(values, length, 'inverse');
      expect(values[2 * length + 2]).toBeCloseTo(1, 13);
    }),
  );
});
