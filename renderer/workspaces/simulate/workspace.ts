import icon from '@lucide/svelte/icons/flask-conical';
import type { WorkspaceEntry } from '../../shell/workspaces.ts';

export default {
  title: 'Simulate',
  group: 'Prepare',
  order: 40,
  icon,
  load: () => import('./Simulate.svelte'),
} satisfies WorkspaceEntry;
