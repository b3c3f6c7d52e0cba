import { z } from 'zod';
import { plannerOf } from '../../formats/plan/open.ts';
import { availabilityOf } from '../../science/planning/constraints.ts';
import { planSchema } from '../../science/planning/plan.ts';
import { scheduleOf } from '../../science/planning/scheduler.ts';
import { defineView } from './view.ts';

export default defineView({
  parameters: z.object({ plan: planSchema }),
  compute({ plan }) {
    const planner = plannerOf(plan);
    return scheduleOf(
      planner,
      plan.targets.map((_, source) => availabilityOf(planner, source)),
    );
  },
});
