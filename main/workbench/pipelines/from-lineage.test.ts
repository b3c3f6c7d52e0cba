import { mkdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { writeUvh5 } from '../../formats/uvh5/write.ts';
import { ignoreWarnings } from '../../science/errors.ts';
import { loadTask } from '../../tasks/framework/catalogue.ts';
import { loadPipeline } from '../../tasks/pipelines/load.ts';
import { pipelineWith } from '../../tasks/pipelines/testing/pipelines.ts';
import { noiseDataset } from '../../testing/visibilities.ts';
import { Runner } from '../jobs/runner.ts';
import { startRecordedRun, withRecorder } from '../recorded-run.ts';
import { writePipelineFromLineage } from './from-lineage.ts';

test("a pipeline's steps are recorded once, and what was done to one file is written for all", async () => {
  const pipeline = pipelineWith(`
steps:
  cut: { task: convert, intermediate: true, with: { inputs: raw/1/a.uvh5, channels: '1:3', output: cut.uvh5 } }
  pick: { task: convert, with: { inputs: $cut, pols: yy, output: $$pick.uvh5 } }`);
  const folder = dirname(pipeline);
  for (const name of ['1/a', '2/b']) {
    mkdirSync(join(folder, 'raw', dirname(name)), { recursive: true });
    writeUvh5(noiseDataset(), join(folder, 'raw', `${name}.uvh5`));
  }
  const runner = new Runner({ threads: 1 });
  onTestFinished(() => runner.close());
  const output = join(folder, 'season.yaml');
  await withRecorder(folder, runner, async (recorder) => {
    const { project } = recorder;
    for (let round = 0; round < 2; round++) {
      await startRecordedRun(recorder, await loadTask('run'), { pipeline }).finished;
    }
    expect(project.runs.list().map(({ task }) => task)).toEqual([
      'run',
      'convert',
      'convert',
      'run',
    ]);
    expect((await project.files.list()).map(({ paths }) => paths)).toEqual([
      [join(folder, '$pick.uvh5')],
    ]);
    await writePipelineFromLineage(project, {
      result: join(folder, '$pick.uvh5'),
      output,
      files: 'raw/*/*',
    });
    await expect(writePipelineFromLineage(project, { result: pipeline, output })).rejects.toThrow(
      'no run',
    );
  });
  const { steps } = await loadPipeline(output, ignoreWarnings);
  expect(steps.filter(({ night }) => night === '2').map(({ parameters }) => parameters)).toEqual([
    { inputs: ['raw/2/b.uvh5'], channels: '1:3', output: 'season-products/2/b.convert.uvh5' },
    {
      inputs: ['season-products/2/b.convert.uvh5'],
      pols: 'yy',
      output: 'season-products/2/b.convert-2.uvh5',
    },
  ]);
  expect(readFileSync(output, 'utf8')).not.toContain(folder);
});
