import { extname, resolve } from 'node:path';
import { createUvh5, type Uvh5Writer } from '../../formats/uvh5/write.ts';
import { UsageError } from '../../science/errors.ts';
import type { Precision } from '../../science/visibilities/dataset.ts';
import { type VisibilityMetadata, withHistory } from '../../science/visibilities/metadata.ts';
import type { BinnedPart } from './binning.ts';

/** Where one group's means and standard deviations go. */
export interface GroupFiles {
  output: string;
  std?: string;
}

/** Of several groups, each is named as in HERA memo 45: `lst.uvh5` gives `lst.grp1.of2.uvh5`. */
export function groupFilesOf({ output, std }: GroupFiles, groups: number): GroupFiles[] {
  for (const path of std ? [output, std] : [output]) {
    if (extname(path).toLowerCase() !== '.uvh5')
      throw new UsageError('expected an output name ending in .uvh5.', { file: path });
  }
  if (std && resolve(std) === resolve(output))
    throw new UsageError('--std needs a name other than that of --output.', { file: std });
  return Array.from({ length: groups }, (_, group) => {
    const named = (path: string): string =>
      groups === 1 ? path : path.replace(/\.uvh5$/i, `.grp${group + 1}.of${groups}$&`);
    return { output: named(output), std: std && named(std) };
  });
}

/** Keeps a group's files open while `fill` writes their parts. */
export async function writingGroup<Result>(
  { output, std }: GroupFiles,
  metadata: VisibilityMetadata,
  precision: Precision,
  fill: (write: (part: BinnedPart) => void) => Promise<Result>,
): Promise<Result> {
  const meanFile = createUvh5(output, metadata, precision);
  let stdFile: Uvh5Writer | undefined;
  try {
    const remark = 'These are the standard deviations of the real and the imaginary parts.';
    if (std) stdFile = createUvh5(std, withHistory(metadata, remark), precision);
    return await fill(({ means, deviations, firstRow, firstChannel }) => {
      meanFile.write(means, firstRow, firstChannel);
      stdFile?.write({ ...means, data: deviations }, firstRow, firstChannel);
    });
  } finally {
    meanFile.close();
    stdFile?.close();
  }
}
