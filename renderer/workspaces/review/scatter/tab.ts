import type { TabEntry } from '../tabs.ts';
import { settings } from './settings.ts';

export default {
  title: 'Scatter',
  order: 40,
  settings,
  load: () => import('./Scatter.svelte'),
} satisfies TabEntry;
