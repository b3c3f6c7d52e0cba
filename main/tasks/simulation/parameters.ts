import { z } from 'zod';
import { METHODS } from '../../science/simulation/method.ts';

/** How to simulate, whatever is simulated. */
export const summationParameters = {
  precision: z
    .enum(['single', 'double'])
    .default('single')
    .describe('Of the sum and of the output'),
  method: z.enum(METHODS).default('auto').describe('How to sum over the sources'),
  tolerance: z
    .number()
    .min(1e-10)
    .max(1e-2)
    .optional()
    .describe(
      "The NUFFT's largest error, over the total apparent flux. By default 1e-5 in single precision and 1e-9 in double",
    ),
  profile: z.boolean().optional().describe('Say where the time went'),
};

export type Summation = z.output<z.ZodObject<typeof summationParameters>>;
