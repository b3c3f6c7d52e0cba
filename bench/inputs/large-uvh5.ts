import { existsSync, renameSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { earthOrientation } from '../../main/formats/iers/table.ts';
import { createUvh5 } from '../../main/formats/uvh5/write.ts';
import { range } from '../../main/science/numerics/indices.ts';
import { seededRandom } from '../../main/science/numerics/random.ts';
import { allocateBlock, shapeOf } from '../../main/science/visibilities/dataset.ts';
import type { VisibilityMetadata } from '../../main/science/visibilities/metadata.ts';
import { pointedAt, zenithAt } from '../../main/science/visibilities/phase.ts';
import { driftScanMetadata } from '../../main/testing/visibilities.ts';

const ROWS_PER_BLOCK = 258;

function phasedMetadata(): VisibilityMetadata {
  const drift = driftScanMetadata({
    antennaNumbers: [...range(1, 129)],
    timeCount: 10,
    channelCount: 384,
  });
  const zenith = zenithAt(drift.telescope.site, drift.rows.timeJd[0], earthOrientation());
  return { ...drift, ...pointedAt(drift, zenith, earthOrientation()) };
}

/** Noise with real autocorrelations, a twentieth of it flagged. */
function writeNoise(path: string): void {
  const metadata = phasedMetadata();
  const { antenna1, antenna2 } = metadata.rows;
  const random = seededRandom(1);
  const writer = createUvh5(path, metadata, 'single');
  const block = allocateBlock({ ...shapeOf(metadata), rowCount: ROWS_PER_BLOCK }, 'single');
  const perRow = block.channelCount * block.polarizationCount;
  block.sampleCounts.fill(1);
  for (let firstRow = 0; firstRow < antenna1.length; firstRow += ROWS_PER_BLOCK) {
    for (let sample = 0; sample < block.flags.length; sample++) {
      const row = firstRow + Math.floor(sample / perRow);
      block.data[2 * sample] = random.uniform();
      block.data[2 * sample + 1] = antenna1[row] === antenna2[row] ? 0 : random.uniform() - 0.5;
      block.flags[sample] = Number(random.uniform() < 0.05);
    }
    writer.write(block, firstRow);
  }
  writer.close();
}

/**
 * 1 GB of phased noise: 8,256 baselines × 10 times × 384 channels × 4 polarizations. It is made
 * once, beside the scenarios' folders.
 */
export function largeUvh5(folder: string): string {
  const path = join(dirname(folder), 'large.uvh5');
  if (!existsSync(path)) {
    writeNoise(`${path}.partial`);
    renameSync(`${path}.partial`, path);
  }
  return path;
}
