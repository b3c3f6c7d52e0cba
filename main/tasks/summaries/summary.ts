import { areGains, openGains } from '../../formats/gain-formats.ts';
import { openVisibilities } from '../../formats/visibility-formats.ts';
import { type GainSummary, reportGains, summariseGains } from './gains.ts';
import {
  reportVisibilities,
  summariseVisibilities,
  type VisibilitySummary,
} from './visibilities.ts';

/** What a file is and holds, by its `kind`. */
export type FileSummary = VisibilitySummary | GainSummary;

/** Several paths, or a folder of them, are summarised as the one dataset that they make. */
export function summariseFile(
  paths: string | string[],
  warn?: (message: string) => void,
): FileSummary {
  // Only the metadata are wanted, and they outlive the open files.
  try {
    const dataset = openVisibilities(paths, { warn });
    dataset.close();
    return summariseVisibilities(dataset.format, dataset.metadata);
  } catch (error) {
    if (!areGains(paths)) throw error;
  }
  const gains = openGains(paths, { warn });
  gains.close();
  return summariseGains(gains.format, gains.metadata);
}

export function reportSummary(summary: FileSummary): string {
  return summary.kind === 'gains' ? reportGains(summary) : reportVisibilities(summary);
}
