import icon from '@lucide/svelte/icons/sparkles';
import type { WorkspaceEntry } from '../../shell/workspaces.ts';

export default {
  title: 'Sky',
  group: 'Prepare',
  order: 20,
  icon,
  load: () => import('./Sky.svelte'),
} satisfies WorkspaceEntry;
