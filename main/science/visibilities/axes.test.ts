import fc from 'fast-check';
import { expect, test } from 'vitest';
import { baselineAxis } from './axes.ts';

const byAntennas = (a, b) => a[0] - b[0] || a[1] - b[1];
const anyPairs = fc.array(fc.tuple(fc.nat(3), fc.constantFrom(0, 1, 3000)), { maxLength: 12 });

test('the baselines are distinct and ascending, and each row finds its own', () => {
  const property = fc.property(anyPairs, anyPairs, fc.boolean(), (list, extra, isSorted) => {
    const once = isSorted
      ? [...new Map(list.map((pair) => [String(pair), pair])).values()].sort(byAntennas)
      : list;
    const pairs = [...once, ...once, ...extra.slice(8)];
    const [antenna1, antenna2] = [0, 1].map((end) => Int32Array.from(pairs, (pair) => pair[end]));
    const { values, ofRow } = baselineAxis({ antenna1, antenna2 });
    expect(values.map(String)).toEqual([...new Set(pairs.toSorted(byAntennas).map(String))]);
    expect(Array.from(ofRow, (place) => values[place])).toEqual(pairs);
  });
  fc.assert(property);
});
