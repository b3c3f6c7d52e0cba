import type { Quantity } from '../../../../main/workbench/views/waterfalls/reduction.ts';
import { AMPLITUDE_SCALE } from '../../../pictures/waterfall/colours.ts';
import type { Clock } from '../../../pictures/waterfall/time-axis.ts';
import type { Range, Zoom } from '../../../plots/scales.ts';
import { Saved } from '../../../state/saved.svelte.ts';
import type { CutQuantity } from './cuts.ts';

export const settings = new Saved('review', {
  ...AMPLITUDE_SCALE,
  upper: 'amplitude' as Quantity,
  lower: 'phase' as Quantity,
  cuts: 'amplitude' as CutQuantity,
  clock: 'utc' as Clock,
  closesGaps: true,
  isDelay: false,
  ignoreFlags: false,
  scene: '',
  /** Against delay, `x` stays the band that is transformed. */
  zoom: {} as Zoom & { delay?: Range },
});
