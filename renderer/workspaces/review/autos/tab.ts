import type { TabEntry } from '../tabs.ts';
import { settings } from './settings.ts';

export default {
  title: 'Autos',
  order: 30,
  settings,
  load: () => import('./Autos.svelte'),
} satisfies TabEntry;
