import type { TabEntry } from '../tabs.ts';
import { settings } from './settings.ts';

export default {
  title: 'Health',
  order: 75,
  settings,
  load: () => import('./Health.svelte'),
} satisfies TabEntry;
