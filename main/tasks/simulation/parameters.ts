import { z } from 'zod';

/** How to simulate, whatever is simulated. */
export const summationParameters = {
  precision: z
    .enum(['single', 'double'])
    .default('single')
    .describe('Of the sum and of the output'),
  method: z.enum(['auto', 'direct']).default('auto').describe('How to sum over the sources'),
  profile: z.boolean().optional().describe('Say where the time went'),
};

export type Summation = z.output<z.ZodObject<typeof summationParameters>>;
