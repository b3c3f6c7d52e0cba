import { appendFileSync } from 'node:fs';
import { isAbsolute, join } from 'node:path';
import { InputError } from '../../science/errors.ts';
import { type PlanResult, timeOnSource } from '../../science/planning/evaluation.ts';
import type { Planner } from '../../science/planning/planner.ts';
import { unitSky } from '../../science/planning/preview.ts';
import { type Coarseness, rehearsalOf } from '../../science/planning/rehearsal.ts';
import { spansOf } from '../../science/planning/spans.ts';
import { yamlFloat } from '../pyuvsim/beams.ts';
import { writeSimulationFiles } from '../pyuvsim/write.ts';
import { skyOfPlan } from './open.ts';

export interface PlannedSimulation {
  target: string;
  /** From the folder that was given. */
  obsparam: string;
}

/** A subfolder of `simulate`'s files for each target that is observed, with the plan's noise. */
export function writePlanSimulations(
  planner: Planner,
  { targets, schedule }: PlanResult,
  folder: string,
  coarseness: Coarseness,
): PlannedSimulation[] {
  const { plan } = planner;
  const chosenSky = skyOfPlan(plan);
  const catalogue = plan.sky !== undefined && isAbsolute(plan.sky) ? plan.sky : undefined;
  const simulations = targets.flatMap(({ name, observable, performance }, source) => {
    if (!performance) return [];
    const spans = timeOnSource(planner, source, spansOf(observable), schedule);
    const sky = chosenSky ?? unitSky(planner, source, spans[0].start);
    const rehearsal = rehearsalOf(planner, source, spans, sky, coarseness);
    if (!rehearsal) return [];
    const subfolder = `${source + 1}-${name.replace(/[^A-Za-z0-9+-]+/g, '_').slice(0, 40)}`;
    const path = writeSimulationFiles(rehearsal.observation, join(folder, subfolder), catalogue);
    if (rehearsal.sefd)
      appendFileSync(
        path,
        `corruptions:\n  sefd: ${yamlFloat(rehearsal.sefd)}\n  seed: ${source}\n`,
      );
    return [{ target: name, obsparam: join(subfolder, 'obsparam.yaml') }];
  });
  if (simulations.length > 0) return simulations;
  throw new InputError('No target is observed in this plan, so there is nothing to simulate.');
}
