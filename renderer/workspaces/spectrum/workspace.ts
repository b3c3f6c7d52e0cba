import icon from '@lucide/svelte/icons/chart-spline';
import type { WorkspaceEntry } from '../../shell/workspaces.ts';

export default {
  title: 'Spectrum',
  group: 'Analyse',
  order: 20,
  icon,
  load: () => import('./Spectrum.svelte'),
} satisfies WorkspaceEntry;
