import { z } from 'zod';

export const toleranceParameter = z
  .number()
  .positive()
  .default(1)
  .describe('the most that redundant baselines may differ, in metres');
