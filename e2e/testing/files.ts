import { join } from 'node:path';
import { writeUvh5 } from '../../main/formats/uvh5/write.ts';
import { datasetFromBlock } from '../../main/science/visibilities/dataset.ts';
import { noiseDataset, type NoiseOptions } from '../../main/testing/visibilities.ts';

/** Noise on antennas 0, 3, 11 and 12. Only the second channel is flagged. */
export function writeNoise(folder: string, name: string, options: NoiseOptions = {}) {
  const noise = noiseDataset(options);
  const block = noise.read();
  const { channelCount, polarizationCount } = block;
  block.flags.forEach((_, sample) => {
    block.flags[sample] = Number(Math.floor(sample / polarizationCount) % channelCount === 1);
  });
  const path = join(folder, name);
  writeUvh5(datasetFromBlock(noise.metadata, block), path);
  return path;
}
