import { AMPLITUDE_SCALE } from '../../../pictures/waterfall/colours.ts';
import type { Zoom } from '../../../plots/scales.ts';
import { Saved } from '../../../state/saved.svelte.ts';

export type Statistic = 'amplitude' | 'phase' | 'coherence' | 'flags';

export const settings = new Saved('review-matrix', {
  ...AMPLITUDE_SCALE,
  statistic: 'amplitude' as Statistic,
  everyTime: true,
  everyChannel: true,
  ignoreFlags: false,
  scene: '',
  zoom: {} as Zoom,
});
