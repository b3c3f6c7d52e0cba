import icon from '@lucide/svelte/icons/folder-open';
import type { WorkspaceEntry } from '../../shell/workspaces.ts';

export default {
  title: 'Project',
  group: 'Start',
  order: 10,
  icon,
  load: () => import('./Project.svelte'),
} satisfies WorkspaceEntry;
