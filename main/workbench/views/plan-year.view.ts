import { z } from 'zod';
import { plannerOf } from '../../formats/plan/open.ts';
import { yearCalendar } from '../../science/planning/calendar.ts';
import { planSchema } from '../../science/planning/plan.ts';
import { defineView } from './view.ts';

export default defineView({
  parameters: z.object({ plan: planSchema }),
  compute: ({ plan }) => yearCalendar(plannerOf(plan)),
});
