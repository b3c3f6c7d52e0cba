import { goTo } from '../../../shell/workspaces.ts';
import { selectDataset } from '../../../state/selection.svelte.ts';
import { goToTab } from '../tabs.ts';
import { settings } from './settings.ts';

/** Shows two of the project's datasets and first − second, such as data, model and residual. */
export function openComparison(firstId: number, secondId: number): void {
  selectDataset(firstId);
  settings.set({ secondId, operation: 'difference', matchBy: 'time' });
  goToTab('compare');
  goTo('review');
}
