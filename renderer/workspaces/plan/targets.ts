import type { Plan, Target } from '../../../main/science/planning/plan.ts';
import { fetchView } from '../../state/api.ts';
import { plans, view } from './plans.svelte.ts';

/** A target takes the place of one of the same name. */
export function addTargets(added: Target[]): void {
  const byName = new Map(plans.current.targets.map((target) => [target.name, target]));
  for (const target of added) byName.set(target.name, { ...byName.get(target.name), ...target });
  const stray = added.find(({ calibrator }) => calibrator && !byName.has(calibrator));
  if (stray) {
    throw new Error(`Add ${stray.calibrator}, the calibrator of ${stray.name}, as a target too.`);
  }
  plans.edit('adding targets', { targets: [...byName.values()] });
  view.set({ target: added[0].name });
}

export async function addTargetsFrom(from: 'line' | 'list' | 'file', text: string): Promise<void> {
  addTargets((await fetchView('plan-targets', { from, text })) as Target[]);
}

/** Gives a target a new name wherever the plan names it, or with none takes it out. */
export function renamed(plan: Plan, old: string, name?: string): Partial<Plan> {
  const follow = <Other>(given: Other): Other | string | undefined =>
    given === old ? name : given;
  return {
    calibrator: follow(plan.calibrator),
    targets: plan.targets.flatMap((target) => {
      const own = follow(target.name);
      return own ? [{ ...target, name: own, calibrator: follow(target.calibrator) }] : [];
    }),
    scans: plan.scans?.flatMap((scan) => {
      const target = follow(scan.target);
      return target ? [{ ...scan, target }] : [];
    }),
  };
}
