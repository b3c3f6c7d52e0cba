import type { TabEntry } from '../tabs.ts';
import { settings } from './settings.ts';

export default {
  title: 'xrfi',
  order: 65,
  settings,
  load: () => import('./Outliers.svelte'),
} satisfies TabEntry;
