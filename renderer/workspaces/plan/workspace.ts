import icon from '@lucide/svelte/icons/calendar-clock';
import type { WorkspaceEntry } from '../../shell/workspaces.ts';

export default {
  title: 'Plan',
  group: 'Prepare',
  order: 30,
  icon,
  load: () => import('./PlanWorkspace.svelte'),
} satisfies WorkspaceEntry;
