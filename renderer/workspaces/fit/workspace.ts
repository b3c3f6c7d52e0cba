import icon from '@lucide/svelte/icons/circle-dot';
import type { WorkspaceEntry } from '../../shell/workspaces.ts';

export default {
  title: 'Fit',
  group: 'Analyse',
  order: 30,
  icon,
  load: () => import('./Fit.svelte'),
} satisfies WorkspaceEntry;
