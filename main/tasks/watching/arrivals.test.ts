import { statSync, truncateSync, utimesSync } from 'node:fs';
import { expect, test } from 'vitest';
import { ignoreWarnings } from '../../science/errors.ts';
import { scratchFolder } from '../../testing/folders.ts';
import { loadPipeline } from '../pipelines/load.ts';
import { runPipeline } from '../pipelines/testing/pipelines.ts';
import { arrivalsOf, stepsClearOf } from './arrivals.ts';
import { smallSeason } from './testing/small-season.ts';

test('a copy that keeps its old time of modification is still seen to be new', async () => {
  const { pipeline, raw } = smallSeason(scratchFolder(), ['1/a']);
  utimesSync(raw('1/a'), 0, 0);
  const graph = await loadPipeline(pipeline, ignoreWarnings);
  const changedAt = statSync(raw('1/a')).ctimeMs;
  expect(await arrivalsOf(graph, 10, changedAt + 9000)).toMatchObject([{ path: 'raw/1/a.uvh5' }]);
  expect(await arrivalsOf(graph, 10, changedAt + 11_000)).toEqual([]);
});

test.each([0, 5, 4000])(
  'a copy stalled at %i bytes holds only what depends on it',
  async (size) => {
    const { pipeline, raw } = smallSeason(scratchFolder(), ['1/a', '1/b', '2/a']);
    truncateSync(raw('1/b'), size);
    const graph = await loadPipeline(pipeline, ignoreWarnings);
    const arrivals = await arrivalsOf(graph, 10, Date.now() + 60_000);
    expect(arrivals).toEqual([
      { path: 'raw/1/b.uvh5', reason: expect.stringContaining('does not open yet') },
    ]);
    expect(stepsClearOf(graph, graph.steps, arrivals).map(({ id }) => id)).toEqual([
      'copy/1/a',
      'copy/2/a',
      'join/2',
    ]);
    expect(await arrivalsOf(graph, 10, Date.now() + 700_000), 'left to fail in the end').toEqual(
      [],
    );
  },
);

test('a run looks for itself, so a file that lands just before it is not read', async () => {
  const { pipeline, raw } = smallSeason(scratchFolder(), ['1/a', '1/b']);
  truncateSync(raw('1/b'), 4000);
  const { steps } = await runPipeline(pipeline, { settleSeconds: 0, dryRun: true });
  expect(steps.run).toBe(1);
});
