import { listGains, openGains } from '../../formats/gain-formats.ts';
import { earthOrientation } from '../../formats/iers/table.ts';
import { knownTelescope } from '../../formats/known-telescopes.ts';
import { checkGains, type GainFinding } from '../../science/gains/check.ts';
import type { Job } from '../framework/task.ts';

/** Checks each set of gains by itself. */
export function checkGainFiles(inputs: string[], job: Job): (GainFinding & { file: string })[] {
  const sources = listGains(inputs, { warn: job.warn });
  return sources.flatMap((paths, index) => {
    const gains = openGains(paths, { warn: job.warn });
    try {
      const findings = checkGains(gains, {
        earthOrientation: earthOrientation(),
        known: knownTelescope(gains.metadata.telescope.name),
        progress: (fraction) => job.progress((index + fraction) / sources.length, 'checking'),
      });
      return findings.map((finding) => ({ file: paths[0], ...finding }));
    } finally {
      gains.close();
    }
  });
}
