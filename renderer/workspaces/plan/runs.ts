import type { GivenParameters, RunDetail, RunRequest } from '../../../main/workbench/api/types.ts';
import type { PlannedSimulation } from '../../../main/formats/plan/simulation.ts';
import { call, fetchView } from '../../state/api.ts';
import { freeProduct } from '../../state/products.ts';
import { project } from '../../state/project.svelte.ts';
import { plans, titleOf, view } from './plans.svelte.ts';

const POLL_MS = 200;

const stemOf = (name: string): string =>
  (name.toLowerCase().match(/[\p{L}\p{N}]+/gu) ?? ['plan']).join('-').slice(0, 60);

/** A free path under `products/`, named after the plan. */
export const productOfPlan = (ending: string): string =>
  freeProduct(stemOf(titleOf(plans.current)), ending);

/** The plan is kept as a file in the project, so that its run is a command like any other. */
export async function planRequest(parameters: GivenParameters): Promise<RunRequest> {
  const folder = `${project.folder}/plans`;
  const plan = await fetchView('plan-write', { plan: plans.current, folder });
  return { task: 'plan', parameters: { plan, ...parameters } };
}

async function ended(id: number): Promise<RunDetail> {
  for (;;) {
    const run = await call('GET /api/runs/:id', { id });
    if (run.state !== 'running') return run;
    await new Promise((resolve) => setTimeout(resolve, POLL_MS));
  }
}

/** Two recorded runs: `plan` writes the simulation's files, and `simulate` runs one target's. */
export async function simulatePlan(target: string): Promise<void> {
  const { simulationTimes, simulationChannels } = view.value;
  const simulation = productOfPlan('-simulation');
  const output = freeProduct(stemOf(target), '.uvh5');
  const { folder } = project;
  const body = await planRequest({ simulation, simulationTimes, simulationChannels });
  const { id } = await call('POST /api/runs', { body });
  view.set({ simulationRunId: id });
  const { result } = await ended(id);
  if (!result || folder !== project.folder) return;
  const { simulations } = result as { simulations: PlannedSimulation[] };
  const obsparam = simulations.find((written) => written.target === target)?.obsparam;
  if (!obsparam) throw new Error(`${target} is not observed, so there is nothing to simulate.`);
  const run = await call('POST /api/runs', {
    body: { task: 'simulate', parameters: { obsparam, output } },
  });
  view.set({ simulationRunId: run.id });
}
