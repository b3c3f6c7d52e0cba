import { join } from 'node:path';
import { earthOrientation } from '../../../formats/iers/table.ts';
import { openUvh5 } from '../../../formats/uvh5/read.ts';
import { writeUvh5 } from '../../../formats/uvh5/write.ts';
import { siderealTime } from '../../../science/astrometry/sidereal-time.ts';
import { HOUR_ANGLE, SIDEREAL_RATE, TURN } from '../../../science/constants.ts';
import { seededRandom } from '../../../science/numerics/random.ts';
import { wrapAngle } from '../../../science/numerics/vectors.ts';
import {
  allocateBlock,
  datasetFromBlock,
  shapeOf,
  type VisibilityDataset,
} from '../../../science/visibilities/dataset.ts';
import { driftScanMetadata, type NoiseOptions } from '../../../testing/visibilities.ts';
import { inlineJob } from '../../framework/inline-job.ts';
import type { Job } from '../../framework/task.ts';
import lstbin from '../../lstbin.task.ts';

/** When the test array sees an LST: on night 2459100 for those within some hours of 0 h. */
export function jdAtLst(hours: number, night: number) {
  const { longitude } = driftScanMetadata().telescope.site;
  const lst = siderealTime(2459100.1, longitude, earthOrientation());
  return 2459100.1 + (wrapAngle(hours * HOUR_ANGLE - lst) / TURN + night) / SIDEREAL_RATE;
}

/** A real level, with Gaussian noise in either part. Nothing is flagged, and every count is 1. */
export function noisyNight(night: number, level: number, sigma: number, options: NoiseOptions) {
  const metadata = driftScanMetadata({ startJd: jdAtLst(1, night), ...options });
  const block = allocateBlock(shapeOf(metadata), options.precision ?? 'single');
  const random = seededRandom(7, night);
  block.sampleCounts.fill(1);
  block.data.forEach((_, at) => (block.data[at] = (at % 2 ? 0 : level) + sigma * random.normal()));
  return { ...datasetFromBlock(metadata, block), block };
}

export function writeNights(folder: string, nights: VisibilityDataset[]) {
  return nights.map((night, index) => {
    const path = join(folder, `${index}.uvh5`);
    writeUvh5(night, path);
    return path;
  });
}

export function readWhole(path: string) {
  const dataset = openUvh5(path);
  const block = dataset.read();
  dataset.close();
  return { ...dataset.metadata, ...block };
}

/** Runs the task on this thread, and reads what it wrote for the first group. */
export async function binHere(
  folder: string,
  inputs: string[],
  given: object = {},
  job: Partial<Job> = {},
) {
  const [output, std] = ['lst.uvh5', 'std.uvh5'].map((name) => join(folder, name));
  const parameters = lstbin.parameters.parse({ inputs, output, std, ...given });
  const result = await lstbin.run(parameters, inlineJob(job));
  const [first] = result.groups;
  return { result, means: readWhole(first.output), deviations: readWhole(first.std!) };
}
