import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { z } from 'zod';
import { formatPlan } from '../../formats/plan/write.ts';
import { planSchema } from '../../science/planning/plan.ts';
import { defineView } from './view.ts';

/** Writes a plan under a name made from its text, so that a run's input never changes. */
export default defineView({
  parameters: z.object({ plan: planSchema, folder: z.string().min(1) }),
  compute({ plan, folder }) {
    const text = formatPlan(plan);
    const digest = createHash('sha256').update(text).digest('hex').slice(0, 10);
    const path = join(folder, `plan-${digest}.yaml`);
    mkdirSync(folder, { recursive: true });
    if (!existsSync(path)) writeFileSync(path, text);
    return path;
  },
});
