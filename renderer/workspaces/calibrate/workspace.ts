import icon from '@lucide/svelte/icons/sliders-horizontal';
import type { WorkspaceEntry } from '../../shell/workspaces.ts';

export default {
  title: 'Calibrate',
  group: 'Reduce',
  order: 20,
  icon,
  load: () => import('./Calibrate.svelte'),
} satisfies WorkspaceEntry;
