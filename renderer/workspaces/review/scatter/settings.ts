import type { Measure } from '../../../../main/workbench/views/sweeps/measures.ts';
import type { Zoom } from '../../../plots/scales.ts';
import { Saved } from '../../../state/saved.svelte.ts';

export type Baselines = 'cross' | 'auto' | 'all' | 'antenna' | 'selected';

interface Settings {
  x: Measure;
  y: Measure;
  logX: boolean;
  logY: boolean;
  baselines: Baselines;
  everyPolarization: boolean;
  ignoreFlags: boolean;
  scene: string;
  zoom: Zoom;
}

export const settings = new Saved<Settings>('review-scatter', {
  x: 'uvDistanceWavelengths',
  y: 'amplitude',
  logX: false,
  logY: false,
  baselines: 'cross',
  everyPolarization: false,
  ignoreFlags: false,
  scene: '',
  zoom: {},
});
