import { join } from 'node:path';
import { expect, test } from 'vitest';
import { writeUvh5 } from '../../../formats/uvh5/write.ts';
import { datasetFromBlock, type VisibilityBlock } from '../../../science/visibilities/dataset.ts';
import { scratchFolder } from '../../../testing/folders.ts';
import { noiseDataset, type NoiseOptions } from '../../../testing/visibilities.ts';
import health from '../antenna-health.view.ts';
import counts from '../flag-counts.view.ts';
import occupancy from '../flag-occupancy.view.ts';
import spectrum from '../noise-spectrum.view.ts';
import scores from '../outlier-scores.view.ts';
import votes from '../outlier-votes.view.ts';
import type { View } from '../view.ts';

/** Asks any of the views about noise, with everything in view. */
function askerOf(
  options: NoiseOptions,
  spoil: (block: VisibilityBlock) => unknown = () => undefined,
) {
  const noise = noiseDataset(options);
  const block = noise.read();
  block.flags.fill(0);
  spoil(block);
  const path = join(scratchFolder(), 'night.uvh5');
  writeUvh5(datasetFromBlock(noise.metadata, block), path);
  const given = {
    paths: [path],
    baseline: [0, 3],
    polarization: 'xx',
    searched: 'visibilities',
    flagChoice: 'custom',
    settings: { method: 'xrfi' },
    piece: [0, block.rowCount],
    viewport: { x: [1e6, 1e9], y: [2459000.24, 2459000.26], width: 1e6, height: 1e6 },
  };
  return async <Result>(
    view: Pick<View<never, Result>, 'compute'> & Pick<View, 'parameters'>,
    changes = {},
  ) =>
    view.compute(view.parameters.parse({ ...given, ...changes }) as never, {
      checkpoint: () => undefined,
    });
}

test.each<[string, NoiseOptions, ((block: VisibilityBlock) => unknown)?, string?]>([
  ['all flagged', {}, ({ flags }) => flags.fill(1), 'the spectrum is empty'],
  ['all zero', {}, ({ data }) => data.fill(0), 'the spectrum is empty'],
  ['all NaN', {}, ({ data }) => data.fill(NaN), 'the spectrum is empty'],
  ['of one time', { timeCount: 1 }, undefined, 'no baseline has two in a row'],
  ['of one channel', { channelCount: 1 }, undefined, undefined],
])('data that are %s give pictures or a reason', async (_, options, spoil, refusal) => {
  const ask = askerOf(options, spoil);
  const pixels = (options.timeCount ?? 3) * (options.channelCount ?? 5);
  const found = await ask(scores);
  expect([found.zScores.values.length, found.searchedCount]).toEqual([pixels, spoil ? 0 : pixels]);
  expect((await ask(votes)).percent.values).toHaveLength(pixels);
  expect((await ask(health)).antennas).toHaveLength(4);
  expect((await ask(counts)).samples).toBe(40 * pixels);
  if (refusal) await expect(ask(spectrum)).rejects.toThrow(refusal);
  else expect((await ask(spectrum)).amplitudes.values).toHaveLength(2);
});

test('a spike survives zooming out, on a baseline taken either way round', async () => {
  // Time 7 of baseline 0–3, channel 9, xy.
  const ask = askerOf(
    { timeCount: 20, channelCount: 20 },
    ({ data }) => (data[2 * ((71 * 20 + 9) * 4 + 2)] = 1000),
  );
  const viewport = { x: [1e6, 1e9], y: [2459000, 2459001], width: 1, height: 1 };
  const { zScores, candidates } = await ask(scores, {
    baseline: [3, 0],
    polarization: 'yx',
    viewport,
    settings: { method: 'xrfi', sustainedTimes: 0 },
  });
  expect(zScores.values[0]).toBeGreaterThan(100);
  expect([...candidates.flags]).toEqual([1]);
  expect([...(await ask(scores, { polarization: 'xy', viewport })).sustained.flags]).toEqual([1]);
  expect((await ask(scores, { baseline: [3, 0], polarization: 'xy' })).candidateCount).toBe(0);
});

test('pieces are counted by the whole night, and a missing mask spoils only its own layer', async () => {
  const ask = askerOf({});
  const box = { reason: '', rules: [{ kind: 'box', integrations: [1, 1], channels: [0, 1] }] };
  const lost = { reason: '', rules: [{ kind: 'mask', path: join(scratchFolder(), 'lost.h5') }] };
  const { layers, faults } = await ask(counts, { layers: [box, lost], piece: [15, 30] });
  expect(layers.map(({ total }) => total)).toEqual([5 * 2 * 4, 0]);
  expect(faults).toEqual([null, expect.stringContaining('lost.h5')]);
  const { frequency, time } = await ask(occupancy, { layers: [box], piece: [15, 30] });
  expect([...frequency.sums.flagged, ...time.sums.flagged]).toEqual([20, 20, 0, 0, 0, 0, 40, 0]);
  expect([...time.sums.samples]).toEqual([0, 100, 200]);
});
