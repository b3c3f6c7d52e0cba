import { join } from 'node:path';
import { expect, test } from 'vitest';
import { gainWriterFor } from '../../formats/gain-formats.ts';
import { writeUvh5 } from '../../formats/uvh5/write.ts';
import { openVisibilities } from '../../formats/visibility-formats.ts';
import { countFlags } from '../../science/flagging/plane.ts';
import { gainsFromBlock } from '../../science/gains/dataset.ts';
import { noiseGains } from '../../science/gains/testing/gains.ts';
import { datasetFromBlock } from '../../science/visibilities/dataset.ts';
import { scratchFolder } from '../../testing/folders.ts';
import { noiseDataset } from '../../testing/visibilities.ts';
import applyFlags from '../apply-flags.task.ts';
import { inlineJob } from '../framework/inline-job.ts';
import { detectedFlags } from './testing/detect.ts';

const SHAPE = { timeCount: 24, channelCount: 30 };

test.each([
  ['gains', 5, 7],
  ['chi2', 15, 20],
] as const)(
  'a spike in the %s flags its time and channel on every baseline',
  async (target, time, channel) => {
    const noise = noiseGains({ ...SHAPE, jones: ['xx'] });
    const block = noise.read();
    block.flags.fill(0);
    block.values = block.values.map((value) => 1 + value / 100);
    for (let antenna = 0; antenna < 4; antenna++) {
      block.values[2 * ((antenna * 30 + 7) * 24 + 5)] = 3;
      block.quality![(antenna * 30 + 20) * 24 + 15] = 50;
    }
    const path = join(scratchFolder(), 'night.calh5');
    gainWriterFor(path)(gainsFromBlock(noise.metadata, block), path);
    const data = noiseDataset({ ...SHAPE, polarizations: ['xx'] });
    const clean = datasetFromBlock(data.metadata, {
      ...data.read(),
      flags: new Uint8Array(240 * 30),
    });
    const flags = await detectedFlags(clean, { gains: [path], search: [target] });
    for (let row = 10 * time; row < 10 * (time + 1); row++)
      expect(flags[30 * row + channel]).toBe(1);
    // At most the spike and its four neighbours, on ten baselines.
    expect(countFlags(flags)).toBeLessThanOrEqual(50);
  },
);

test('a UVFITS copy keeps flags apart from zero sample counts', async () => {
  const noise = noiseDataset();
  const block = noise.read();
  block.flags.fill(0);
  block.sampleCounts.fill(0);
  const [input, output] = ['raw.uvh5', 'flagged.uvfits'].map((name) => join(scratchFolder(), name));
  writeUvh5(datasetFromBlock(noise.metadata, block), input);
  await applyFlags.run(
    applyFlags.parameters.parse({ inputs: [input], output, bandEdges: 1, zeroCount: 2 }),
    inlineJob(),
  );
  const copy = openVisibilities(output);
  const { flags, sampleCounts } = copy.read();
  copy.close();
  expect(flags).toEqual(flags.map((_, at) => Number((Math.floor(at / 4) % 5) % 4 === 0)));
  expect(new Set(sampleCounts)).toEqual(new Set([2]));
});
