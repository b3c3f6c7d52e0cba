import icon from '@lucide/svelte/icons/layers';
import type { WorkspaceEntry } from '../../shell/workspaces.ts';

export default {
  title: 'LST',
  group: 'Reduce',
  order: 30,
  icon,
  load: () => import('./Lst.svelte'),
} satisfies WorkspaceEntry;
