import fc from 'fast-check';
import { expect, test } from 'vitest';
import { range, runsOf } from './indices.ts';

test('runs spell out the indices they came from, and none is longer than asked', () => {
  fc.assert(
    fc.property(
      fc.array(fc.nat(6), { maxLength: 40 }),
      fc.integer({ min: 1, max: 5 }),
      (list, longest) => {
        const runs = [...runsOf(Int32Array.from(list), longest)];
        expect(runs.flatMap(({ start, count }) => [...range(start, start + count)])).toEqual(list);
        expect(
          runs.every(({ start, count, offset }) => count <= longest && list[offset] === start),
        ).toBe(true);
      },
    ),
  );
});
