import type { TabEntry } from '../tabs.ts';
import { settings } from './settings.ts';

export default {
  title: 'Compare',
  order: 50,
  settings,
  load: () => import('./Compare.svelte'),
} satisfies TabEntry;
