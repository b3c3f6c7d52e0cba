import type { TabEntry } from '../tabs.ts';
import { settings } from './settings.ts';

export default {
  title: 'Flags',
  order: 60,
  settings,
  load: () => import('./Flags.svelte'),
} satisfies TabEntry;
