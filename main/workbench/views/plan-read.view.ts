import { z } from 'zod';
import { readPlan } from '../../formats/plan/read.ts';
import { defineView } from './view.ts';

export default defineView({
  parameters: z.object({ path: z.string().min(1) }),
  compute({ path }) {
    const warnings: string[] = [];
    return { plan: readPlan(path, (warning) => warnings.push(warning)).plan, warnings };
  },
});
