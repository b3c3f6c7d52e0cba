import { expect, test } from 'vitest';
import { rephaseToLst } from '../../science/lst/rephase.ts';
import { aboveSite, observeSource } from '../simulation/testing/source.ts';

test('a simulated source at the zenith, rephased by 20 s, is what the simulator gives 20 s later', async () => {
  const observe = (seconds: number) =>
    observeSource(aboveSite(0, 90), [1, 0, 0, 0], '{ type: uniform }', {
      time: { start_time: 2451545 + seconds / 86400, Ntimes: 1, integration_time: 1 },
    });
  const [now, later] = [await observe(0), await observe(20)];
  const moved = rephaseToLst(now.dataset, later.dataset.metadata.rows.lst).read().data.subarray(8);
  const miss = (data: ArrayLike<number>) =>
    Math.hypot(data[0] - later.cross[0], data[1] - later.cross[1]);
  expect(miss(now.cross)).toBeGreaterThan(0.1);
  expect(miss(moved)).toBeLessThan(1e-4);
});
