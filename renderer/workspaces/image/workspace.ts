import icon from '@lucide/svelte/icons/image';
import type { WorkspaceEntry } from '../../shell/workspaces.ts';

export default {
  title: 'Image',
  group: 'Analyse',
  order: 10,
  icon,
  load: () => import('./ImageWorkspace.svelte'),
} satisfies WorkspaceEntry;
