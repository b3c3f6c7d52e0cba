import { renameSync } from 'node:fs';
import { join } from 'node:path';
import { BroadcastChannel } from 'node:worker_threads';
import { expect, test } from 'vitest';
import { writeUvh5 } from '../../../formats/uvh5/write.ts';
import { openVisibilities } from '../../../formats/visibility-formats.ts';
import { expectSameVisibilities } from '../../../testing/digest.ts';
import { scratchFolder } from '../../../testing/folders.ts';
import { noiseDataset } from '../../../testing/visibilities.ts';
import { openNight } from './night.ts';

test("a night takes another worker's rows for its own, unless its files have changed", () => {
  const folder = scratchFolder();
  // The files grow, so that the first guess at the room for their rows is too small.
  const write = (file: number, startJd: number) => {
    writeUvh5(noiseDataset({ timeCount: 1 + 4 * file, startJd }), join(folder, '.new'));
    renameSync(join(folder, '.new'), join(folder, `${file}.uvh5`));
  };
  const opened = () => {
    const [night, plain] = [openNight([folder]), openVisibilities(folder)];
    expectSameVisibilities(night, plain, { data: 0 });
    [night, plain].forEach((dataset) => dataset.close());
    return night.metadata.rows;
  };
  [0, 1, 2].forEach((file) => write(file, 2459000 + file));
  const rows = opened();
  const otherWorker = new BroadcastChannel('fringeworks-rows');
  otherWorker.postMessage({ key: JSON.stringify([folder]), rows });
  otherWorker.close();
  const shared = opened();
  write(1, 2459001.5);
  const changed = opened();

  rows.uvw[0] = 12_345;
  expect([shared.uvw[0], changed.uvw[0]]).toEqual([12_345, 0]);
});
