import type { GivenParameters } from '../../../../main/workbench/api/types.ts';
import type { FlagChoice } from '../../../../main/workbench/views/noise-spectrum.view.ts';
import type { Zoom } from '../../../plots/scales.ts';
import { Saved } from '../../../state/saved.svelte.ts';

interface Settings {
  flagChoice: FlagChoice;
  /** Of the task `flag`. With no search for steady interference, it flags just the matches shown. */
  parameters: GivenParameters;
  showsMatches: boolean;
  explains: boolean;
  scene: string;
  zoom: Zoom;
}

export const settings = new Saved<Settings>('review-ssins', {
  flagChoice: 'custom',
  parameters: { sustainedTimes: 0 },
  showsMatches: true,
  explains: false,
  scene: '',
  zoom: {},
});
