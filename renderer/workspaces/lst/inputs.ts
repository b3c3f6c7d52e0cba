import type { ProjectFile, Run } from '../../../main/workbench/api/types.ts';
import { project } from '../../state/project.svelte.ts';

export const lstbinRuns = (): Run[] => project.runs.filter(({ task }) => task === 'lstbin');

/** The project's datasets that can be binned, leaving out what binning made. */
export function driftScans(): ProjectFile[] {
  const made = new Set(lstbinRuns().map(({ id }) => id));
  return project.datasets.filter(
    ({ summary, runId }) =>
      summary?.kind === 'visibilities' &&
      summary.phaseCentres.some(({ kind }) => kind === 'unprojected') &&
      !(runId !== null && made.has(runId)),
  );
}

/** Those like the newest. Of several versions of one observation, the newest is taken. */
export function suggestedInputs(): string[] {
  const scans = driftScans().flatMap(({ paths, summary }) => {
    if (summary?.kind !== 'visibilities') return [];
    const { telescope, channelCount, frequencyRange, units, start, polarizations } = summary;
    const kind = [telescope, channelCount, frequencyRange, units].join();
    return [{ paths, kind, observation: [start, polarizations].join() }];
  });
  const alike = scans.filter(({ kind }) => kind === scans.at(-1)?.kind);
  return [...new Map(alike.map(({ observation, paths }) => [observation, paths])).values()].flat();
}
