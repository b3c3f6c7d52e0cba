import type { TabEntry } from '../tabs.ts';
import { settings } from './settings.ts';

export default {
  title: 'SSINS',
  order: 70,
  settings,
  load: () => import('./Ssins.svelte'),
} satisfies TabEntry;
