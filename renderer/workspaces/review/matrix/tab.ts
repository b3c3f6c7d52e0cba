import type { TabEntry } from '../tabs.ts';
import { settings } from './settings.ts';

export default {
  title: 'Matrix',
  order: 20,
  settings,
  load: () => import('./Matrix.svelte'),
} satisfies TabEntry;
