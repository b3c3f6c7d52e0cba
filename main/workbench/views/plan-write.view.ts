import { z } from 'zod';
import { formatPlan } from '../../formats/plan/write.ts';
import { planSchema } from '../../science/planning/plan.ts';
import { writeNamedByText } from './subjects/named-by-text.ts';
import { defineView } from './view.ts';

export default defineView({
  parameters: z.object({ plan: planSchema, folder: z.string().min(1) }),
  compute: ({ plan, folder }) => writeNamedByText(folder, 'plan', formatPlan(plan)),
});
