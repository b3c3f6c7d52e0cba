import { existsSync, mkdirSync, renameSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { writeUvh5 } from '../../main/formats/uvh5/write.ts';
import { SECONDS_PER_DAY, SIDEREAL_RATE } from '../../main/science/constants.ts';
import { range } from '../../main/science/numerics/indices.ts';
import { seededRandom } from '../../main/science/numerics/random.ts';
import {
  allocateBlock,
  datasetFromBlock,
  shapeOf,
} from '../../main/science/visibilities/dataset.ts';
import { driftScanMetadata } from '../../main/testing/visibilities.ts';

const NIGHT_COUNT = 18;
const CHANNEL_COUNT = 1024;

/** Rows are cut from this much noise, since drawing every sample would take longer than the peer. */
const NOISE_LENGTH = 2 ** 22;

/**
 * A folder of 18 nights at the same LSTs, each 30 times × 1,024 channels × 2 of every pair of some
 * antennas. They hold noise, in which one value in 200 is a spike. Six channels a row are flagged.
 */
export function nightsOfNoise(folder: string, antennaCount: number): string {
  const nights = join(folder, `nights-${antennaCount}`);
  if (existsSync(nights)) return nights;
  const partial = `${nights}.partial`;
  rmSync(partial, { recursive: true, force: true });
  mkdirSync(partial);
  const random = seededRandom(45);
  const noise = new Float32Array(NOISE_LENGTH).map(
    () => 3 + random.normal() * (random.uniform() < 0.005 ? 100 : 1),
  );
  for (let night = 0; night < NIGHT_COUNT; night++) {
    const metadata = driftScanMetadata({
      antennaNumbers: [...range(0, antennaCount)],
      timeCount: 30,
      channelCount: CHANNEL_COUNT,
      polarizations: ['xx', 'yy'],
      startJd: 2458098.4 + night / SIDEREAL_RATE + (10 * random.uniform()) / SECONDS_PER_DAY,
    });
    const block = allocateBlock(shapeOf(metadata), 'single');
    const perRow = 2 * CHANNEL_COUNT;
    block.sampleCounts.fill(1);
    for (let row = 0; row < block.rowCount; row++) {
      const data = block.data.subarray(2 * row * perRow, 2 * (row + 1) * perRow);
      const from = Math.floor(random.uniform() * (NOISE_LENGTH - data.length));
      data.set(noise.subarray(from, from + data.length));
      if (metadata.rows.antenna1[row] === metadata.rows.antenna2[row])
        for (let at = 1; at < data.length; at += 2) data[at] = 0;
      const flagged = row * perRow + 2 * Math.floor(random.uniform() * (CHANNEL_COUNT - 6));
      block.flags.fill(1, flagged, flagged + 12);
    }
    writeUvh5(datasetFromBlock(metadata, block), join(partial, `${2458098 + night}.uvh5`));
  }
  renameSync(partial, nights);
  return nights;
}
