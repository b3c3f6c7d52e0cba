import icon from '@lucide/svelte/icons/audio-waveform';
import type { WorkspaceEntry } from '../../shell/workspaces.ts';

export default {
  title: 'Review',
  group: 'Reduce',
  order: 10,
  icon,
  load: () => import('./Review.svelte'),
} satisfies WorkspaceEntry;
