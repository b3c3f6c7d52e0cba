import type { GivenParameters } from '../../../../main/workbench/api/types.ts';
import type { Zoom } from '../../../plots/scales.ts';
import { Saved } from '../../../state/saved.svelte.ts';

export const settings = new Saved('review-outliers', {
  method: 'xrfi' as 'xrfi' | 'sumthreshold',
  searched: 'visibilities' as 'visibilities' | 'gains' | 'chi2',
  /** Of the task `flag`, where they differ from its defaults. */
  parameters: {} as GivenParameters,
  /** Null leaves it to the dataset's size. */
  previewsAll: null as boolean | null,
  explains: false,
  scene: '',
  zoom: {} as Zoom,
});
