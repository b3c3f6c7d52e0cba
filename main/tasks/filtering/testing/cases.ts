import { join } from 'node:path';
import { gainWriterFor, openGains } from '../../../formats/gain-formats.ts';
import { openVisibilities, visibilityWriterFor } from '../../../formats/visibility-formats.ts';
import { SECONDS_PER_DAY, TURN } from '../../../science/constants.ts';
import type { GainDataset } from '../../../science/gains/dataset.ts';
import {
  allocateBlock,
  datasetFromBlock,
  shapeOf,
  type VisibilityDataset,
} from '../../../science/visibilities/dataset.ts';
import type { VisibilityMetadata } from '../../../science/visibilities/metadata.ts';
import { scratchFolder } from '../../../testing/folders.ts';
import { driftScanMetadata, type NoiseOptions } from '../../../testing/visibilities.ts';
import { inlineJob } from '../../framework/inline-job.ts';
import type { Task } from '../../framework/task.ts';
import type { z } from 'zod';

/** A drift scan from 100 MHz, with its own channel width and cadence. */
export function scanMetadata(
  options: NoiseOptions,
  hertz: number,
  seconds = 10,
): VisibilityMetadata {
  const metadata = driftScanMetadata({
    polarizations: ['xx'],
    antennaNumbers: [0, 3, 11],
    ...options,
  });
  const { rows, channels } = metadata;
  const start = rows.timeJd[0];
  rows.timeJd = rows.timeJd.map(
    (jd) => start + (Math.round(((jd - start) * SECONDS_PER_DAY) / 10) * seconds) / SECONDS_PER_DAY,
  );
  rows.integrationTime.fill(seconds);
  channels.frequency = channels.frequency.map((_, channel) => 100e6 + hertz * channel);
  channels.width.fill(hertz);
  return metadata;
}

/** @param tones the amplitude, and the phase in turns, of each term of a sample */
export function dataOf(
  metadata: VisibilityMetadata,
  tones: (row: number, hertz: number) => [number, number][],
) {
  const block = allocateBlock(shapeOf(metadata), 'double');
  block.sampleCounts.fill(1);
  block.flags.forEach((_, at) => {
    const pixel = Math.floor(at / block.polarizationCount);
    const hertz = metadata.channels.frequency[pixel % block.channelCount];
    for (const [amplitude, turns] of tones(Math.floor(pixel / block.channelCount), hertz)) {
      block.data[2 * at] += amplitude * Math.cos(TURN * turns);
      block.data[2 * at + 1] += amplitude * Math.sin(TURN * turns);
    }
  });
  return { block, dataset: datasetFromBlock(metadata, block) };
}

export const scratchPath = (name: string) => join(scratchFolder(), name);

export function savedData(dataset: VisibilityDataset) {
  const path = scratchPath('data.uvh5');
  visibilityWriterFor(path)(dataset, path);
  return path;
}

export function savedGains(gains: GainDataset) {
  const path = scratchPath('gains.calh5');
  gainWriterFor(path)(gains, path);
  return path;
}

export function readData(path: string) {
  const dataset = openVisibilities(path);
  const block = dataset.read();
  dataset.close();
  return block;
}

export function readGains(path: string) {
  const gains = openGains(path);
  const block = gains.read();
  gains.close();
  return block;
}

export async function ran<Schema extends z.ZodObject, Result extends object>(
  task: Task<Schema, Result>,
  given: object,
) {
  const warnings: string[] = [];
  const job = inlineJob({ warn: (message) => warnings.push(message) });
  const result = await task.run(task.parameters.parse(given), job);
  return { ...result, warnings: warnings.join('\n'), report: task.report(result) };
}

/** The rms distance between complex samples, over those that pass. */
export function rmsDistance(
  a: ArrayLike<number>,
  b: ArrayLike<number>,
  takes: (sample: number) => unknown = () => true,
) {
  let [sum, count] = [0, 0];
  for (let at = 0; at < a.length; at++) {
    if (!takes(at >> 1)) continue;
    sum += (a[at] - b[at]) ** 2;
    count += 0.5;
  }
  return Math.sqrt(sum / count);
}
