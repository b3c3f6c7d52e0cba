import type { Zoom } from '../../../plots/scales.ts';
import { Saved } from '../../../state/saved.svelte.ts';
import type { Extent, Scope } from './drawing.ts';

interface Settings {
  scope: Scope;
  extent: Extent;
  everyPolarization: boolean;
  ignoreFlags: boolean;
  edgeChannels: number;
  edgePeriod: number | null;
  sunElevationDeg: number;
  exportsOwnFlags: boolean;
  format: string;
  occupancyAlong: 'frequency' | 'time';
  scene: string;
  zoom: Zoom;
}

export const settings = new Saved<Settings>('review-flags', {
  scope: 'baseline',
  extent: 'box',
  everyPolarization: true,
  ignoreFlags: false,
  edgeChannels: 2,
  edgePeriod: null,
  sunElevationDeg: 0,
  exportsOwnFlags: true,
  format: '.h5',
  occupancyAlong: 'frequency',
  scene: '',
  zoom: {},
});
