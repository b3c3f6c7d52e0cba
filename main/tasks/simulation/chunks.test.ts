import { expect, test } from 'vitest';
import { expectSameVisibilities } from '../../testing/digest.ts';
import { writeCase } from './testing/cases.ts';
import { simulateHere } from './testing/run.ts';

/** So little that a chunk has 2,500 components. */
const SMALL = { memoryBytes: 4e6 };

const catalogueOf = (count: number) => [
  'source_id ra_icrs dec_icrs Flux',
  ...Array.from(
    { length: count },
    (_, at) => `s${at} ${(at * 137.5) % 360} ${(at % 170) - 85} ${at + 1}`,
  ),
];

test.each([2500, 2501, 6000])('%i sources in chunks give what they give at once', async (count) => {
  const obsparam = writeCase({ catalogue: catalogueOf(count) });
  const chunked = await simulateHere(obsparam, 'double', SMALL, { method: 'direct' });
  const whole = await simulateHere(obsparam, 'double', {}, { method: 'direct' });
  expectSameVisibilities(chunked.dataset, whole.dataset, { data: 1e-12 });
  const { neverRisenCount } = whole.result;
  expect(chunked.result).toMatchObject({ sourceCount: count, neverRisenCount });
});

test('a fault in the last chunk is found before anything is summed', async () => {
  const obsparam = writeCase({ catalogue: [...catalogueOf(6000), 'last 10 95 1'] });
  const compute = () => Promise.reject(new Error('summed'));
  await expect(simulateHere(obsparam, 'double', { ...SMALL, compute })).rejects.toThrow(
    /line 6002/,
  );
});
