import type { Plan } from '../../../main/science/planning/plan.ts';
import { choosePaths } from '../../shell/choosing.svelte.ts';
import { goTo } from '../../shell/workspaces.ts';
import { fetchView } from '../../state/api.ts';
import { notices } from '../../state/notices.svelte.ts';
import { lastName } from '../../state/products.ts';
import { plans } from './plans.svelte.ts';

/** What was set for one telescope means nothing on another. */
export function useTelescope(telescope: string): void {
  plans.edit('the telescope', {
    telescope,
    site: undefined,
    layoutFrame: undefined,
    excludedAntennas: [],
    timeZone: undefined,
    band: undefined,
    frequency: undefined,
    bandwidth: undefined,
    channelWidth: undefined,
    integrationSeconds: undefined,
    sefd: undefined,
  });
}

/** Shows the plan on the array of a layout or data file. */
export function planWith(path: string): void {
  useTelescope(path);
  goTo('plan');
}

export async function openPlanFile(): Promise<void> {
  const [path] = await choosePaths({ title: 'Open a plan', kind: 'files' });
  if (path) await addPlanFrom(path);
}

export async function addPlanFrom(path: string): Promise<void> {
  const { plan, warnings } = (await fetchView('plan-read', { path })) as {
    plan: Plan;
    warnings: string[];
  };
  for (const warning of warnings) notices.add(warning, 'warning');
  plans.add({ ...plan, title: plan.title ?? lastName(path).replace(/\.\w+$/, '') });
  goTo('plan');
}
