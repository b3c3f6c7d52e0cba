import type { Quantity } from '../../../../main/workbench/views/waterfalls/reduction.ts';
import { AMPLITUDE_SCALE, type AmplitudeScale } from '../../../pictures/waterfall/colours.ts';
import type { Zoom } from '../../../plots/scales.ts';
import { Saved } from '../../../state/saved.svelte.ts';

interface Settings extends AmplitudeScale {
  secondId: number | null;
  operation: 'difference' | 'ratio';
  matchBy: 'time' | 'lst';
  quantity: Quantity;
  sharesColours: boolean;
  ignoreFlags: boolean;
  scene: string;
  zoom: Zoom;
}

export const settings = new Saved<Settings>('review-compare', {
  ...AMPLITUDE_SCALE,
  secondId: null,
  operation: 'difference',
  matchBy: 'time',
  quantity: 'amplitude',
  sharesColours: true,
  ignoreFlags: false,
  scene: '',
  zoom: {},
});
