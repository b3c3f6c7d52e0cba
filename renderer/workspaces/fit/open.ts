import type { FitModel } from '../../../main/science/vlbi/fitting/description.ts';
import type { ProjectFile, Run } from '../../../main/workbench/api/types.ts';
import { goTo } from '../../shell/workspaces.ts';
import { fetchView } from '../../state/api.ts';
import { project } from '../../state/project.svelte.ts';
import { settings } from './settings.ts';

const VLBI_ARRAYS = /^(EHT|ngEHT|VLBI|VLBA|EVN|GMVA|EAVN|KVN|KaVA|VERA|LBA|HSA)/i;
/** The centre of an array that spans a continent lies deep in the Earth. */
const DEEPEST_LOCAL_SITE_M = -2000;

export function holdsVlbi({ summary }: ProjectFile): boolean {
  if (summary?.kind !== 'visibilities') return summary?.kind === 'vlbi-table';
  return VLBI_ARRAYS.test(summary.telescope) || summary.site.heightM < DEEPEST_LOCAL_SITE_M;
}

export const fitRuns = (): Run[] => project.runs.filter(({ task }) => task === 'fit');

export const readModel = (
  source: { path: string } | { text: string; folder: string },
): Promise<FitModel> => fetchView('fit-read', source) as Promise<FitModel>;

export async function useModelFile(path: string): Promise<void> {
  settings.edit('opening a model', { model: await readModel({ path }), valuesFile: null });
}

/** Takes up a model file, or data to fit. */
export async function openInFit({ summary, paths }: ProjectFile): Promise<void> {
  if (summary?.kind === 'fit-model') await useModelFile(paths[0]);
  else settings.edit('the choice of data', { data: paths, valuesFile: null });
  settings.set({ page: 'model', openedRunId: fitRuns().at(0)?.id ?? null });
  goTo('fit');
}
