import type { Warn } from '../science/errors.ts';
import type { ProgressCallback, VisibilityDataset } from '../science/visibilities/dataset.ts';
import type { FileProbe } from './files/access.ts';

export interface ReaderContext {
  /** Told of anything doubtful that the reader worked around. */
  warn?: Warn;
}

export interface VisibilityReader<Options = object> {
  format: string;
  /** By content, not by name. */
  recognises(probe: FileProbe): boolean;
  /**
   * For a format that spreads one observation over several files: sorts recognised paths into
   * observations. Without it, each path is a dataset of its own.
   */
  group?(paths: string[]): string[][];
  /** Reads the metadata of one path, or of one group, and no samples. */
  open(paths: string[], options: Options & ReaderContext): VisibilityDataset;
}

/** Streams a dataset to a path, which is a temporary name with no telling extension. */
export type VisibilityWriter = (
  dataset: VisibilityDataset,
  path: string,
  progress?: ProgressCallback,
  warn?: Warn,
) => void;
