import { existsSync, mkdirSync, renameSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { writeUvh5 } from '../../main/formats/uvh5/write.ts';
import { SECONDS_PER_DAY } from '../../main/science/constants.ts';
import { noiseDataset } from '../../main/testing/visibilities.ts';

const FILE_COUNT = 73;
const TIME_COUNT = 60;

/** A folder of 73 files of noise, each 15 baselines × 60 times × 1,024 channels × 1: 0.9 GB. */
export function nightOfFiles(folder: string): string {
  const night = join(folder, 'night');
  if (existsSync(night)) return night;
  const partial = `${night}.partial`;
  rmSync(partial, { recursive: true, force: true });
  mkdirSync(partial);
  for (let file = 0; file < FILE_COUNT; file++) {
    const noise = noiseDataset({
      antennaNumbers: [0, 1, 2, 3, 4],
      timeCount: TIME_COUNT,
      channelCount: 1024,
      polarizations: ['xx'],
      startJd: 2459000.25 + (10 * TIME_COUNT * file) / SECONDS_PER_DAY,
    });
    // The seed also places the antennas, so the files share it and differ in scale.
    const scaled: typeof noise = {
      ...noise,
      read(request) {
        const block = noise.read(request);
        for (let at = 0; at < block.data.length; at++) block.data[at] *= 1 + file / FILE_COUNT;
        return block;
      },
    };
    writeUvh5(scaled, join(partial, `${String(file).padStart(2, '0')}.uvh5`));
  }
  renameSync(partial, night);
  return night;
}
