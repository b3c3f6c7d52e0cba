import { expect, test } from 'vitest';
import { hasRealData, realData, scratchFolder } from '../../testing/folders.ts';
import expected from './fixtures/hera-nights.json' with { type: 'json' };
import { binHere } from './testing/nights.ts';

test.skipIf(!hasRealData)('three real nights are binned as hera_cal bins them', async () => {
  const { means, deviations } = await binHere(scratchFolder(), [realData('hera-nights')]);
  expect(means.rows.lst[0]).toBeCloseTo(expected.lstEnds[0], 9);
  expect(means.rows.lst.at(-1)).toBeCloseTo(expected.lstEnds[1], 9);
  const totalCount = means.sampleCounts.reduce((sum, count) => sum + count, 0);
  expect(Math.abs(totalCount / expected.totalCount - 1)).toBeLessThan(1e-4);
  expected.samples.forEach(([real, imaginary, realStd, imaginaryStd, count], index) => {
    const at = index * expected.stride;
    expect([means.sampleCounts[at], means.flags[at]]).toEqual([count, Number(count === 0)]);
    if (count === 0) return;
    const theirs = [real, imaginary, realStd, imaginaryStd];
    const ours = [means, deviations].flatMap(({ data }) => [data[2 * at], data[2 * at + 1]]);
    const miss = Math.hypot(...ours.map((value, part) => value - theirs[part]));
    expect(miss).toBeLessThanOrEqual(1e-6 * Math.hypot(...theirs));
  });
});
