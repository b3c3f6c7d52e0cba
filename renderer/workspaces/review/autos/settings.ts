import type { Zoom } from '../../../plots/scales.ts';
import { Saved } from '../../../state/saved.svelte.ts';

interface Settings {
  log: boolean;
  everyTime: boolean;
  ignoreFlags: boolean;
  scene: string;
  zoom: Zoom;
}

export const settings = new Saved<Settings>('review-autos', {
  log: true,
  everyTime: true,
  ignoreFlags: false,
  scene: '',
  zoom: {},
});
