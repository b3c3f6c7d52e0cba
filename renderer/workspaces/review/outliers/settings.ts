import type { GivenParameters } from '../../../../main/workbench/api/types.ts';
import type { Zoom } from '../../../plots/scales.ts';
import { Saved } from '../../../state/saved.svelte.ts';

interface Settings {
  method: 'xrfi' | 'sumthreshold';
  searched: 'visibilities' | 'gains' | 'chi2';
  /** Of the task `flag`, where they differ from its defaults. */
  parameters: GivenParameters;
  /** Null leaves it to the dataset's size. */
  previewsAll: boolean | null;
  explains: boolean;
  scene: string;
  zoom: Zoom;
}

export const settings = new Saved<Settings>('review-outliers', {
  method: 'xrfi',
  searched: 'visibilities',
  parameters: {},
  previewsAll: null,
  explains: false,
  scene: '',
  zoom: {},
});
