import type { Zoom } from '../../../plots/scales.ts';
import { Saved } from '../../../state/saved.svelte.ts';
import type { Extent, Scope } from './drawing.ts';

export const settings = new Saved('review-flags', {
  scope: 'baseline' as Scope,
  extent: 'box' as Extent,
  everyPolarization: true,
  ignoreFlags: false,
  edgeChannels: 2,
  edgePeriod: null as number | null,
  sunElevationDeg: 0,
  exportsOwnFlags: true,
  format: '.h5',
  occupancyAlong: 'frequency' as 'frequency' | 'time',
  scene: '',
  zoom: {} as Zoom,
});
