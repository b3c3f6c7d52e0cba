import { z } from 'zod';
import { plannerOf } from '../../formats/plan/open.ts';
import { DEGREE, HOUR_ANGLE } from '../../science/constants.ts';
import { availabilityOf, nightRule } from '../../science/planning/constraints.ts';
import { warningsOf } from '../../science/planning/evaluation.ts';
import { passageOf, trackOf } from '../../science/planning/passage.ts';
import { planSchema } from '../../science/planning/plan.ts';
import { spansWhere } from '../../science/planning/spans.ts';
import { defineView } from './view.ts';

const STEP_SECONDS = 180;
const MOST_STEPS = 2000;

/** The Sun's elevations at sunset and at the end of astronomical twilight. */
const DUSK_DEG = [0, -18];

/** When each target is up, with its track over some Unix seconds. */
export default defineView({
  parameters: z.object({
    plan: planSchema,
    range: z.tuple([z.number(), z.number()]),
    /** The target that each VLBI station's track is wanted for. */
    source: z.int().min(0),
  }),
  compute({ plan, range: [start, end], source: chosen }) {
    const planner = plannerOf(plan);
    const steps = Math.min(MOST_STEPS, Math.ceil((end - start) / STEP_SECONDS));
    const seconds = Float64Array.from(
      { length: steps + 1 },
      (_, step) => start + ((end - start) * step) / steps,
    );
    const { antennas } = planner.observatory.telescope;
    const stations = chosen < plan.targets.length ? (planner.stations ?? []) : [];
    return {
      seconds,
      timeZone: planner.timeZone,
      startLstHours: planner.siderealTime(start) / HOUR_ANGLE,
      tuning: planner.tuning,
      nights: DUSK_DEG.flatMap((deg) => spansWhere(nightRule(planner, deg), { start, end })),
      targets: plan.targets.map(({ name }, source) => {
        const { course, rise, transit, set, transitElevation } = passageOf(planner, source);
        return {
          name,
          course,
          rise,
          transit,
          set,
          transitElevationDeg: transitElevation / DEGREE,
          ...availabilityOf(planner, source),
          ...trackOf(planner, source, seconds),
        };
      }),
      stations: stations.map((station, at) => ({
        name: antennas[at].name,
        ...trackOf(planner, chosen, seconds, station),
      })),
      warnings: warningsOf(planner),
    };
  },
});
