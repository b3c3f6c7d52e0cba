import icon from '@lucide/svelte/icons/workflow';
import type { WorkspaceEntry } from '../../shell/workspaces.ts';

export default {
  title: 'Pipelines',
  group: 'Automate',
  order: 10,
  icon,
  load: () => import('./Pipelines.svelte'),
} satisfies WorkspaceEntry;
