import { siteFromGeodetic } from '../../science/astrometry/site.ts';
import { DEGREE } from '../../science/constants.ts';
import type { Warn } from '../../science/errors.ts';
import type { Observatory } from '../../science/planning/observatory.ts';
import type { Plan } from '../../science/planning/plan.ts';
import { Planner } from '../../science/planning/planner.ts';
import type { SkyModel } from '../../science/sky/sky-model.ts';
import { earthOrientation } from '../iers/table.ts';
import { LAYOUT_FRAMES } from '../layouts/text-layout.ts';
import { loadObservatory } from '../presets/observatory.ts';
import { SKY_PRESETS, skyPreset } from '../presets/presets.ts';
import { readSky } from '../sky-formats.ts';

export function observatoryOfPlan(
  { telescope, site, layoutFrame }: Pick<Plan, 'telescope' | 'site' | 'layoutFrame'>,
  warn?: Warn,
): Observatory {
  return loadObservatory(telescope, {
    site:
      site && siteFromGeodetic(site.latitudeDeg * DEGREE, site.longitudeDeg * DEGREE, site.heightM),
    frame: LAYOUT_FRAMES.find((frame) => frame === layoutFrame),
    warn,
  });
}

/** Loads a plan's telescope and the Earth's orientation. */
export function plannerOf(plan: Plan, warn?: Warn): Planner {
  return new Planner(plan, observatoryOfPlan(plan, warn), earthOrientation());
}

/** The sky that a plan names, if it names one. */
export function skyOfPlan({ sky }: Plan, warn?: Warn): SkyModel | undefined {
  if (sky === undefined) return undefined;
  const preset = SKY_PRESETS.find((name) => name === sky);
  return preset ? skyPreset(preset) : readSky(sky, warn);
}
