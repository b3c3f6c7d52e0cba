import { probeFile } from '../../formats/files/access.ts';
import { visibilityReaderFor } from '../../formats/visibility-formats.ts';
import { InputError } from '../../science/errors.ts';
import {
  reportVisibilities,
  summariseVisibilities,
  type VisibilitySummary,
} from './visibilities.ts';

/** What a file is and holds, by its `kind`. */
export type FileSummary = VisibilitySummary;

export function summariseFile(path: string, warn?: (message: string) => void): FileSummary {
  const reader = visibilityReaderFor(probeFile(path));
  if (!reader)
    throw new InputError('this is not in any format that Fringeworks reads.', { file: path });
  const dataset = reader.open([path], { warn });
  try {
    return summariseVisibilities(reader.format, dataset.metadata);
  } finally {
    dataset.close();
  }
}

export function reportSummary(summary: FileSummary): string {
  return reportVisibilities(summary);
}
