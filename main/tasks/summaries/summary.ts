import { openVisibilities } from '../../formats/visibility-formats.ts';
import {
  reportVisibilities,
  summariseVisibilities,
  type VisibilitySummary,
} from './visibilities.ts';

/** What a file is and holds, by its `kind`. */
export type FileSummary = VisibilitySummary;

/** Several paths, or a folder of them, are summarised as the one dataset that they make. */
export function summariseFile(
  paths: string | string[],
  warn?: (message: string) => void,
): FileSummary {
  const dataset = openVisibilities(paths, { warn });
  try {
    return summariseVisibilities(dataset.format, dataset.metadata);
  } finally {
    dataset.close();
  }
}

export function reportSummary(summary: FileSummary): string {
  return reportVisibilities(summary);
}
