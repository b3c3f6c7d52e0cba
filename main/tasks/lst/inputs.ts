import { realpathSync } from 'node:fs';
import { listVisibilities, openVisibilities } from '../../formats/visibility-formats.ts';
import type { CellSorter, FileIndex } from '../../science/lst/cells.ts';
import { type Survey, type SurveyedFile, Surveyor } from '../../science/lst/survey.ts';
import type { ProgressCallback, VisibilityDataset } from '../../science/visibilities/dataset.ts';
import type { Job } from '../framework/task.ts';

/** Reads every header, one file at a time. A file that is named twice counts once. */
export function surveyInputs(
  inputs: string[],
  { warn, addInput }: Pick<Job, 'warn' | 'addInput'>,
  progress: ProgressCallback,
): Survey {
  const listed = listVisibilities(inputs, { warn });
  const sources = [...new Map(listed.map((paths) => [realpathSync(paths[0]), paths])).values()];
  const surveyor = new Surveyor(warn);
  sources.forEach((paths, done) => {
    progress(done / sources.length);
    const dataset = openVisibilities(paths, { warn });
    try {
      for (const path of paths) addInput(path);
      surveyor.add(paths, dataset);
    } finally {
      dataset.close();
    }
  });
  return surveyor.finish();
}

interface OpenFile {
  dataset: VisibilityDataset;
  index: FileIndex;
}

const MOST_FILES = 48;
/** About 180 MB of metadata. */
const MOST_ROWS = 2e6;

/**
 * Files stay open from one load to the next, up to a limit. Every load goes through the nights in
 * the same order, so those past the limit are reopened and the rest are never displaced.
 */
export class OpenFiles {
  readonly #files: SurveyedFile[];
  readonly #sorter: CellSorter;
  readonly #kept = new Map<number, OpenFile>();

  constructor(files: SurveyedFile[], sorter: CellSorter) {
    this.#files = files;
    this.#sorter = sorter;
  }

  use(file: number, isLastUse: boolean, work: (open: OpenFile) => void): void {
    const open = this.#kept.get(file) ?? this.#open(file);
    this.#kept.set(file, open);
    work(open);
    let rowCount = 0;
    for (const { index } of this.#kept.values()) rowCount += index.antenna1.length;
    if (!isLastUse && this.#kept.size <= MOST_FILES && rowCount <= MOST_ROWS) return;
    this.#kept.delete(file);
    open.dataset.close();
  }

  #open(file: number): OpenFile {
    const dataset = openVisibilities(this.#files[file].paths);
    return { dataset, index: this.#sorter.index(file, dataset.metadata) };
  }

  close(): void {
    for (const { dataset } of this.#kept.values()) dataset.close();
    this.#kept.clear();
  }
}
