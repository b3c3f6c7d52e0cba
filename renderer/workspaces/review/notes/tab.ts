import type { TabEntry } from '../tabs.ts';

export default {
  title: 'Notes',
  order: 90,
  load: () => import('./Notes.svelte'),
} satisfies TabEntry;
