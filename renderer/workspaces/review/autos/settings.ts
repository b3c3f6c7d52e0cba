import type { Zoom } from '../../../plots/scales.ts';
import { Saved } from '../../../state/saved.svelte.ts';

export const settings = new Saved('review-autos', {
  log: true,
  everyTime: true,
  ignoreFlags: false,
  scene: '',
  zoom: {} as Zoom,
});
