import type { Quantity } from '../../../../main/workbench/views/waterfalls/reduction.ts';
import { AMPLITUDE_SCALE } from '../../../pictures/waterfall/colours.ts';
import type { Zoom } from '../../../plots/scales.ts';
import { Saved } from '../../../state/saved.svelte.ts';

export const settings = new Saved('review-compare', {
  ...AMPLITUDE_SCALE,
  secondId: null as number | null,
  operation: 'difference' as 'difference' | 'ratio',
  matchBy: 'time' as 'time' | 'lst',
  quantity: 'amplitude' as Quantity,
  sharesColours: true,
  ignoreFlags: false,
  scene: '',
  zoom: {} as Zoom,
});
