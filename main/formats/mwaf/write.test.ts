import { join } from 'node:path';
import { expect, test } from 'vitest';
import { datasetFromBlock } from '../../science/visibilities/dataset.ts';
import { hasRealData, realData, scratchFolder } from '../../testing/folders.ts';
import { noiseDataset } from '../../testing/visibilities.ts';
import { withFits } from '../fits/file.ts';
import { FitsTable } from '../fits/table.ts';
import { openVisibilities } from '../visibility-formats.ts';
import { coarseChannelsOf, writeMwaf } from './write.ts';

const bitsOf = (path: string) => withFits(path, (file) => new FitsTable(file.hdu(1)).bits('FLAGS'));

test('a flag in one polarization sets the bit of its time, pair and fine channel', () => {
  const noise = noiseDataset({ antennaNumbers: [0, 3, 11], timeCount: 2, channelCount: 32 });
  const { telescope, channels } = noise.metadata;
  // The 80 kHz channels of coarse channels 130 and 131.
  const frequency = channels.frequency.map((_, fine) => 129.5 * 1.28e6 + 80e3 * fine);
  const metadata = {
    ...noise.metadata,
    telescope: { ...telescope, name: 'MWA' },
    channels: { ...channels, frequency },
  };
  const block = noise.read();
  // The second time, pair (3, 11), channel 9 of the upper band.
  block.flags.fill(0)[((6 + 4) * 32 + 16 + 9) * 4 + 2] = 1;
  const bands = coarseChannelsOf(metadata);
  expect(bands.map(({ gpubox }) => gpubox)).toEqual([2, 1]);
  const path = join(scratchFolder(), 'flags_01.mwaf');
  writeMwaf(datasetFromBlock(metadata, block), bands[1], path);
  expect(bitsOf(path)).toEqual(new Uint8Array(12 * 16).with(10 * 16 + 9, 1));
  expect(() => coarseChannelsOf(noise.metadata)).toThrow('mwaf files are for the MWA');
});

test.skipIf(!hasRealData)("a real observation's file is numbered and headed as Cotter's is", () => {
  const names = ['.metafits', '_20151116182537_mini_gpubox01_00.fits'];
  const dataset = openVisibilities(names.map((name) => realData('mwa', `1131733552${name}`)));
  const path = join(scratchFolder(), 'flags_01.mwaf');
  writeMwaf(dataset, coarseChannelsOf(dataset.metadata)[0], path);
  dataset.close();
  const keywordsOf = (file: string) =>
    withFits(file, ({ primary }) =>
      ['GPSTIME', 'NANTENNA', 'NPOLS', 'GPUBOXNO'].map((name) => primary.header.count(name)),
    );
  expect(keywordsOf(path)).toEqual(keywordsOf(realData('mwa', '1131733552_mini_01.mwaf')));
});
