import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import type { z } from 'zod';
import { withFitsImage } from '../../../formats/fits-image/read.ts';
import { earthOrientation } from '../../../formats/iers/table.ts';
import { visibilityWriterFor } from '../../../formats/visibility-formats.ts';
import { SPEED_OF_LIGHT, TURN } from '../../../science/constants.ts';
import { ignoreWarnings } from '../../../science/errors.ts';
import { cosinesOf, type Field } from '../../../science/imaging/field.ts';
import type { PlaneIndex } from '../../../science/imaging/image.ts';
import { dot, vectorAt } from '../../../science/numerics/vectors.ts';
import {
  allocateBlock,
  datasetFromBlock,
  shapeOf,
  type VisibilityDataset,
} from '../../../science/visibilities/dataset.ts';
import type { VisibilityMetadata } from '../../../science/visibilities/metadata.ts';
import { pointedAt, zenithAt } from '../../../science/visibilities/phase.ts';
import { scratchFolder } from '../../../testing/folders.ts';
import { driftScanMetadata, type NoiseOptions } from '../../../testing/visibilities.ts';
import type { Job } from '../../framework/task.ts';
import image from '../../image.task.ts';
import { jobHere } from '../../simulation/testing/run.ts';

export const TEN_ANTENNAS = [0, 1, 2, 3, 4, 5, 6, 7, 8, 9];

export function saved(dataset: VisibilityDataset, name = 'in.uvh5') {
  const path = join(scratchFolder(), name);
  visibilityWriterFor(path)(dataset, path, () => undefined, ignoreWarnings);
  return path;
}

/** Phased to where the zenith was 2.4 hours before, so that w is large. */
export function slantedMetadata(options: NoiseOptions = {}): VisibilityMetadata {
  const drift = driftScanMetadata({
    antennaNumbers: TEN_ANTENNAS,
    polarizations: ['pI'],
    ...options,
  });
  const centre = zenithAt(drift.telescope.site, drift.rows.timeJd[0] - 0.1, earthOrientation());
  return { ...drift, ...pointedAt(drift, centre, earthOrientation()) };
}

/** The phase, for each hertz, of a pixel's fringe in a row. */
function slopeOf({ rows }: VisibilityMetadata, row: number, field: Field, pixel: number[]) {
  const [l, m, n] = cosinesOf(field, pixel[0], pixel[1]);
  return (TURN * dot(vectorAt(rows.uvw, row), [l, m, n - 1])) / SPEED_OF_LIGHT;
}

/** @param sources each a column, a row and what it gives every polarization */
export function pointsAt(metadata: VisibilityMetadata, field: Field, sources: number[][]) {
  const block = allocateBlock(shapeOf(metadata), 'double');
  block.sampleCounts.fill(1);
  for (const source of sources) {
    for (let row = 0, at = 0; row < block.rowCount; row++) {
      const slope = slopeOf(metadata, row, field, source);
      for (const frequency of metadata.channels.frequency) {
        for (const end = at + 2 * block.polarizationCount; at < end; at += 2) {
          block.data[at] += source[2] * Math.cos(slope * frequency);
          block.data[at + 1] += source[2] * Math.sin(slope * frequency);
        }
      }
    }
  }
  return { block, dataset: datasetFromBlock(metadata, block) };
}

/** One pixel of the naturally weighted image of one polarization, summed sample by sample. */
export function directPixel(dataset: VisibilityDataset, field: Field, pixel: number[]) {
  const { rows, channels } = dataset.metadata;
  const { data, flags, sampleCounts, channelCount } = dataset.read();
  let [sum, total] = [0, 0];
  for (let row = 0; row < rows.timeJd.length; row++) {
    if (rows.antenna1[row] === rows.antenna2[row]) continue;
    const slope = slopeOf(dataset.metadata, row, field, pixel);
    channels.frequency.forEach((frequency, channel) => {
      const at = row * channelCount + channel;
      if (flags[at]) return;
      const phase = slope * frequency;
      sum +=
        sampleCounts[at] * (data[2 * at] * Math.cos(phase) + data[2 * at + 1] * Math.sin(phase));
      total += sampleCounts[at];
    });
  }
  return sum / total;
}

export type Settings = Omit<z.input<typeof image.parameters>, 'inputs' | 'output'>;

/** Runs the task on this thread. */
export async function imaged(input: string, settings: Settings, overrides: Partial<Job> = {}) {
  const { job, warnings } = jobHere(overrides);
  const folder = scratchFolder();
  const output = join(folder, 'out.fits');
  const result = await image.run(
    image.parameters.parse({ inputs: [input], output, ...settings }),
    job,
  );
  const read = (product?: string, plane?: PlaneIndex) =>
    withFitsImage(join(folder, product ? `out.${product}.fits` : 'out.fits'), (file) =>
      file.readPlane(plane),
    );
  const at = ([column, row]: number[], product?: string, plane?: PlaneIndex) =>
    read(product, plane).pixels[Math.round(row) * settings.size + Math.round(column)];
  return { result, warnings, read, at, names: readdirSync(folder).sort() };
}
