import type { GivenParameters } from '../../../../main/workbench/api/types.ts';
import type { FlagChoice } from '../../../../main/workbench/views/noise-spectrum.view.ts';
import type { Zoom } from '../../../plots/scales.ts';
import { Saved } from '../../../state/saved.svelte.ts';

export const settings = new Saved('review-ssins', {
  flagChoice: 'custom' as FlagChoice,
  /** Of the task `flag`. With no search for steady interference, it flags just the matches shown. */
  parameters: { sustainedTimes: 0 } as GivenParameters,
  showsMatches: true,
  explains: false,
  scene: '',
  zoom: {} as Zoom,
});
