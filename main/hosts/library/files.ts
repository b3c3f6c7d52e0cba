import { resolve } from 'node:path';
import {
  discardOutput,
  publishOutput,
  refuseToReplaceInputs,
  stageOutput,
  syncToDisk,
  writeAtomically,
} from '../../formats/files/staging.ts';
import * as gains from '../../formats/gain-formats.ts';
import { createUvh5 } from '../../formats/uvh5/write.ts';
import * as visibilities from '../../formats/visibility-formats.ts';
import type { Warn } from '../../science/errors.ts';
import type { GainDataset } from '../../science/gains/dataset.ts';
import type {
  Precision,
  ProgressCallback,
  VisibilityBlock,
  VisibilityDataset,
} from '../../science/visibilities/dataset.ts';
import type { VisibilityMetadata } from '../../science/visibilities/metadata.ts';

export interface WriteOptions {
  /** Replace a file that exists. One that is open for reading is never replaced. */
  overwrite?: boolean;
  progress?: ProgressCallback;
  warn?: Warn;
}

const openPaths = new Set<string[]>();

function protectedWhileOpen<Dataset extends { paths: string[]; close(): void }>(
  dataset: Dataset,
): Dataset {
  const paths = dataset.paths.map((path) => resolve(path));
  openPaths.add(paths);
  const close = (): void => {
    openPaths.delete(paths);
    dataset.close();
  };
  return { ...dataset, close };
}

function refuseToReplaceOpenFiles(path: string): void {
  refuseToReplaceInputs(path, [...openPaths].flat());
}

/** Opens a file, several, or a folder of them as one dataset. Only the metadata are read. */
export function openVisibilities(
  paths: string | string[],
  options?: visibilities.OpenOptions,
): visibilities.OpenedVisibilities {
  return protectedWhileOpen(visibilities.openVisibilities(paths, options));
}

/** The same for calibration solutions. */
export function openGains(
  paths: string | string[],
  options?: gains.OpenGainOptions,
): gains.OpenedGains {
  return protectedWhileOpen(gains.openGains(paths, options));
}

/** Streams a dataset to `.uvh5`, `.uvfits` or `.uv`. The file appears only once it is whole. */
export async function writeVisibilities(
  dataset: VisibilityDataset,
  path: string,
  { overwrite = false, progress, warn }: WriteOptions = {},
): Promise<void> {
  const write = visibilities.visibilityWriterFor(path);
  refuseToReplaceOpenFiles(path);
  await writeAtomically(path, overwrite, (temporary) => write(dataset, temporary, progress, warn));
}

/** The same for `.calfits` or `.calh5`. */
export async function writeGains(
  dataset: GainDataset,
  path: string,
  { overwrite = false, progress, warn }: WriteOptions = {},
): Promise<void> {
  const write = gains.gainWriterFor(path);
  refuseToReplaceOpenFiles(path);
  await writeAtomically(path, overwrite, (temporary) => write(dataset, temporary, progress, warn));
}

export interface Uvh5InParts {
  /** Puts a block, with every polarization, at a row and channel. Blocks may come in any order. */
  write(block: VisibilityBlock, firstRow: number, firstChannel?: number): void;
  /** Gives the file its name. Parts that were never written are flagged. */
  finish(): Promise<void>;
  abandon(): void;
}

/** Starts a UVH5 file from its metadata, to be filled in parts. */
export function startUvh5(
  path: string,
  metadata: VisibilityMetadata,
  { overwrite = false, precision = 'single' }: { overwrite?: boolean; precision?: Precision } = {},
): Uvh5InParts {
  refuseToReplaceOpenFiles(path);
  const staged = stageOutput(path, overwrite);
  const writer = createUvh5(staged.temporary, metadata, precision);
  return {
    write: writer.write,
    async finish() {
      try {
        writer.close();
        await syncToDisk(staged.temporary);
        publishOutput(staged);
      } finally {
        discardOutput(staged);
      }
    },
    abandon() {
      try {
        writer.close();
      } finally {
        discardOutput(staged);
      }
    },
  };
}
