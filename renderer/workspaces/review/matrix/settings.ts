import { AMPLITUDE_SCALE, type AmplitudeScale } from '../../../pictures/waterfall/colours.ts';
import type { Zoom } from '../../../plots/scales.ts';
import { Saved } from '../../../state/saved.svelte.ts';

export type Statistic = 'amplitude' | 'phase' | 'coherence' | 'flags';

interface Settings extends AmplitudeScale {
  statistic: Statistic;
  everyTime: boolean;
  everyChannel: boolean;
  ignoreFlags: boolean;
  scene: string;
  zoom: Zoom;
}

export const settings = new Saved<Settings>('review-matrix', {
  ...AMPLITUDE_SCALE,
  statistic: 'amplitude',
  everyTime: true,
  everyChannel: true,
  ignoreFlags: false,
  scene: '',
  zoom: {},
});
