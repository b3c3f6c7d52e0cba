import type { TabEntry } from '../tabs.ts';
import { settings } from './settings.ts';

export default {
  title: 'Waterfalls',
  order: 10,
  settings,
  load: () => import('./Waterfalls.svelte'),
} satisfies TabEntry;
