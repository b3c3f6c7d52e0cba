import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { scratchFolder } from '../../../testing/folders.ts';
import { ignoreWarnings } from '../../../science/errors.ts';
import { inlineJob } from '../../framework/inline-job.ts';
import { loadPipeline } from '../load.ts';
import { pipelineWith } from '../testing/pipelines.ts';
import { hasEnded, logPathOf, scriptPathOf, writeJobScripts } from './job-scripts.ts';

const PIPELINE = `
files: raw/$night/$file.uvh5
steps:
  cut: { task: convert, per: file, resources: { batch: 2 }, with: { inputs: $raw, output: $night/$file.uvh5 } }
  join: { task: convert, per: night, with: { inputs: $cut, output: $night.uvh5 } }
`;

async function submission() {
  const names = ['1/a', '1/b', '1/c', '1/d', '1/e', '2/a', '2/b'];
  const files = Object.fromEntries(names.map((name) => [`raw/${name}.uvh5`, '']));
  const graph = await loadPipeline(pipelineWith(PIPELINE, files), ignoreWarnings);
  return { graph, steps: graph.steps, command: ['printf', '%s\\0', '--'], job: inlineJob() };
}

test('an array holds one stage and night, up to a limit, and waits only for what it reads', async () => {
  const scripts = writeJobScripts(await submission(), scratchFolder(), 2);
  const outline = scripts.map(({ name, batches }) => [
    name,
    batches.map(({ steps }) => steps.map(({ night, file = '' }) => night + file).join('+')).join(),
    batches
      .flatMap(({ needs }) => needs.map(({ script, index }) => `${script.name}:${index}`))
      .join(),
  ]);
  expect(outline).toEqual([
    ['1-cut', '1a+1b,1c+1d', ''],
    ['2-cut', '1e+2a', ''],
    ['3-cut', '2b', ''],
    ['4-join', '1', '1-cut:0,1-cut:1,2-cut:0'],
    ['5-join', '2', '2-cut:0,3-cut:0'],
  ]);
});

test.skipIf(process.platform === 'win32')('any name reaches the command as it was', async () => {
  const [given, folder] = [await submission(), scratchFolder()];
  const unit = fc.constantFrom(
    ...'\'"`$\\ \n\t;&|*?~#%!(){}<>é-a'.split(''),
    '$(exit)',
    '\nesac\n',
  );
  fc.assert(
    fc.property(fc.string({ unit, minLength: 1 }), (id) => {
      const [script] = writeJobScripts({ ...given, steps: [{ ...given.steps[0], id }] }, folder);
      spawnSync('sh', [scriptPathOf(script), '0']);
      expect(hasEnded(script.batches[0])).toBe(true);
      expect(readFileSync(logPathOf(script.batches[0]), 'utf8').split('\0').at(-2)).toBe(id);
    }),
    { numRuns: 40 },
  );
});
