import icon from '@lucide/svelte/icons/satellite-dish';
import type { WorkspaceEntry } from '../../shell/workspaces.ts';

export default {
  title: 'Array',
  group: 'Prepare',
  order: 10,
  icon,
  load: () => import('./ArrayWorkspace.svelte'),
} satisfies WorkspaceEntry;
