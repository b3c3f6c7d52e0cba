import type { Quantity } from '../../../../main/workbench/views/waterfalls/reduction.ts';
import { AMPLITUDE_SCALE, type AmplitudeScale } from '../../../pictures/waterfall/colours.ts';
import type { Clock } from '../../../pictures/waterfall/time-axis.ts';
import type { Range, Zoom } from '../../../plots/scales.ts';
import { Saved } from '../../../state/saved.svelte.ts';
import type { CutQuantity } from './cuts.ts';

interface Settings extends AmplitudeScale {
  upper: Quantity;
  lower: Quantity;
  cuts: CutQuantity;
  clock: Clock;
  closesGaps: boolean;
  isDelay: boolean;
  ignoreFlags: boolean;
  scene: string;
  /** Against delay, `x` stays the band that is transformed. */
  zoom: Zoom & { delay?: Range };
}

export const settings = new Saved<Settings>('review', {
  ...AMPLITUDE_SCALE,
  upper: 'amplitude',
  lower: 'phase',
  cuts: 'amplitude',
  clock: 'utc',
  closesGaps: true,
  isDelay: false,
  ignoreFlags: false,
  scene: '',
  zoom: {},
});
