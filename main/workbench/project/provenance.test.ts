import { rmSync, utimesSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { scratchFolder } from '../../testing/folders.ts';
import { identify } from './fingerprint.ts';
import { Project } from './project.ts';

/** Later than any run's start, however coarse the file system's clock. */
const later = () => new Promise((resolve) => setTimeout(resolve, 30));

/** raw → gains, and raw with gains → calibrated → binned. */
async function reduction() {
  const project = Project.openOrCreate(scratchFolder());
  onTestFinished(() => project.close());
  const at = (name: string) => join(project.folder, name);
  const noted = async (name: string) => ({ path: at(name), ...(await identify(at(name))) });
  async function make(task: string, inputs: string[], output: string, content = output) {
    const files = { inputs: await Promise.all(inputs.map(noted)), outputs: [] };
    const runId = project.runs.begin({ task, parameters: { content } }, files);
    writeFileSync(at(output), content);
    const parts = [await noted(output)];
    project.files.link({ summary: null, remarks: [], findings: [], parts }, { runId });
    project.runs.end(runId, { state: 'done', ...files, outputs: parts });
    return runId;
  }
  async function stale() {
    const culprits = await project.provenance.staleFiles();
    const files = (await project.files.list()).filter(({ id }) => id in culprits);
    return files.map(({ id, name }) => `${name} by ${basename(culprits[id])}`);
  }
  writeFileSync(at('raw'), 'one');
  await make('redcal', ['raw'], 'gains');
  await make('apply-cal', ['raw', 'gains'], 'calibrated');
  const result = await make('lstbin', ['calibrated'], 'binned');
  await later();
  return { project, at, make, stale, result };
}

test('lineage goes back to the original files, past a deleted intermediate', async () => {
  const { project, at, stale, result } = await reduction();
  rmSync(at('calibrated'));
  const { generations, sources } = await project.provenance.lineageOf(result);
  expect(generations.map(({ task }) => task)).toEqual(['lstbin', 'apply-cal', 'redcal']);
  expect(generations[1].runs[0].files).toEqual([{ path: at('calibrated'), state: 'missing' }]);
  expect(sources).toEqual([{ path: at('raw'), state: 'same' }]);
  expect(await stale()).toEqual([]);
});

test('new content of the same size and date makes all descendants stale, until it is put back', async () => {
  const { at, stale } = await reduction();
  writeFileSync(at('raw'), 'two');
  utimesSync(at('raw'), 0, 0);
  expect(await stale()).toEqual(['gains by raw', 'calibrated by raw', 'binned by raw']);
  await later();
  writeFileSync(at('raw'), 'one');
  expect(await stale()).toEqual([]);
});

test('remaking an ancestor makes its descendants stale only if it comes out differently', async () => {
  const { at, make, stale } = await reduction();
  writeFileSync(at('other'), 'other');
  await make('redcal', ['other'], 'gains');
  expect(await stale()).toEqual([]);
  await later();
  await make('redcal', ['raw'], 'gains', 'better gains');
  expect(await stale()).toEqual(['calibrated by gains', 'binned by gains']);
});

test('a file that is its own ancestor ends the search', async () => {
  const { project, make } = await reduction();
  const restored = await make('convert', ['binned'], 'raw', 'one');
  expect((await project.provenance.lineageOf(restored)).generations).toHaveLength(4);
});
