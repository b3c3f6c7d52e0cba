import type { Baseline } from '../../main/science/visibilities/axes.ts';
import type { Polarization } from '../../main/science/visibilities/polarization.ts';
import type { ProjectFile } from '../../main/workbench/api/types.ts';
import { project } from './project.svelte.ts';
import { Saved } from './saved.svelte.ts';

export interface Selection {
  datasetId: number | null;
  /** Array and Sky show the simulation's set-up in place of the dataset. */
  showsSetUp: boolean;
  baseline: Baseline | null;
  polarization: Polarization | null;
  timeJd: number | null;
  frequency: number | null;
}

/** What the user last chose, in any workspace. `Focus` fits it to the subject in view. */
export const selection = new Saved<Selection>('selection', {
  datasetId: null,
  showsSetUp: false,
  baseline: null,
  polarization: null,
  timeJd: null,
  frequency: null,
});

export function selectedDataset(): ProjectFile | undefined {
  const { datasets } = project;
  return datasets.find(({ id }) => id === selection.value.datasetId) ?? datasets.at(-1);
}

export function selectDataset(datasetId: number): void {
  selection.set({ datasetId, showsSetUp: false });
}
