import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { installedPath } from '../../../native/installation.ts';
import { scratchFolder } from '../../testing/folders.ts';

/** Runs the TypeScript of a page as one module, and returns the variables named. */
async function runExamples(page: string, names: string[]) {
  const text = readFileSync(installedPath('docs', page), 'utf8');
  const code = [...text.matchAll(/```ts\n(.*?)```/gs)]
    .map(([, block]) => block)
    .join('')
    .replace(
      /'fringeworks\/(\w+)'/g,
      (_, name) => `'${new URL(`${name}.ts`, import.meta.url).href}'`,
    );
  const path = join(scratchFolder(), 'examples.mts');
  writeFileSync(path, `${code}export { ${names.join()} };`);
  return import(pathToFileURL(path).href);
}

test('the examples of transforms give what they say', async () => {
  const found = await runExamples('transforms.md', ['value', 'logJacobian', 'isValid', 'gradient']);
  expect(found.value).toMatchObject({ diameter: 50, width: 10, centre: [1, 2] });
  expect(found.logJacobian).toBeCloseTo(Math.log((15 * 10) / 27), 12);
  expect(found.isValid).toBe(false);
  expect([...found.gradient]).toEqual(
    [15, 1, 0, 0, 0, 0].map((slope) => expect.closeTo(slope, 12)),
  );
});

test('the examples of inference find the conjugate posterior and its evidence', async () => {
  const found = await runExamples('inference.md', ['summary', 'nested', 'draws']);
  // Three data of unit noise and mean 2, under a prior of variance 100.
  expect(Math.abs(found.summary.level.mean - 6 / 3.01)).toBeLessThan(0.06);
  expect(Math.abs(found.summary.level.sd - Math.sqrt(1 / 3.01))).toBeLessThan(0.04);
  const logEvidence = -Math.log(301) / 2 - (14 - 36 / 3.01) / 2;
  expect(Math.abs(found.nested.logEvidence - logEvidence)).toBeLessThan(
    3 * found.nested.logEvidenceError,
  );
  expect(found.draws).toHaveLength(1000);
});
