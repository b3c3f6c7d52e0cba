import { join } from 'node:path';
import { writeUvh5 } from '../../../formats/uvh5/write.ts';
import { enuToItrfOffset } from '../../../science/astrometry/site.ts';
import { allocateBlock, datasetFromBlock, shapeOf } from '../../../science/visibilities/dataset.ts';
import { driftScanMetadata, type NoiseOptions } from '../../../testing/visibilities.ts';

/** Out of order, so that some baselines of each group run backwards. */
export const EASTINGS = [0, 30, 15, 60, 45, 75];

/** Dishes on an east–west line, with blank samples to fill. */
export function lineArray(options: NoiseOptions = {}, eastings = EASTINGS) {
  const metadata = driftScanMetadata({
    antennaNumbers: [...eastings.keys()],
    polarizations: ['xx'],
    channelCount: 32,
    precision: 'double',
    ...options,
  });
  const { telescope, rows } = metadata;
  for (const antenna of telescope.antennas)
    antenna.position = enuToItrfOffset(telescope.site, [eastings[antenna.number], 0, 0]);
  rows.antenna1.forEach((first, row) =>
    rows.uvw.set([eastings[rows.antenna2[row]] - eastings[first], 0, 0], 3 * row),
  );
  const block = allocateBlock(shapeOf(metadata), 'double');
  block.sampleCounts.fill(1);
  return {
    metadata,
    block,
    fill(sample: (east: number, frequency: number, at: number) => number[]) {
      const { channelCount, polarizationCount } = block;
      block.flags.forEach((_, at) => {
        const cell = Math.floor(at / polarizationCount);
        const east = rows.uvw[3 * Math.floor(cell / channelCount)];
        block.data.set(sample(east, metadata.channels.frequency[cell % channelCount], at), 2 * at);
      });
    },
    write(folder: string, name = 'data.uvh5') {
      writeUvh5(datasetFromBlock(metadata, block), join(folder, name));
      return join(folder, name);
    },
  };
}

/** A source on the eastern horizon. */
export function horizonSource(east: number, frequency: number) {
  const phase = (2 * Math.PI * east * frequency) / 299_792_458;
  return [Math.cos(phase), Math.sin(phase)];
}
