import type { Measure } from '../../../../main/workbench/views/sweeps/measures.ts';
import type { Zoom } from '../../../plots/scales.ts';
import { Saved } from '../../../state/saved.svelte.ts';

export type Baselines = 'cross' | 'auto' | 'all' | 'antenna' | 'selected';

export const settings = new Saved('review-scatter', {
  x: 'uvDistanceWavelengths' as Measure,
  y: 'amplitude' as Measure,
  logX: false,
  logY: false,
  baselines: 'cross' as Baselines,
  everyPolarization: false,
  ignoreFlags: false,
  scene: '',
  zoom: {} as Zoom,
});
