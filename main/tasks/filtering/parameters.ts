import { realpathSync } from 'node:fs';
import { z } from 'zod';
import { CLEAN_DEFAULTS } from '../../science/filtering/smooth-part.ts';
import { TAPERS } from '../../science/numerics/tapers.ts';

export const cleanParameters = {
  taper: z.enum(TAPERS).default(CLEAN_DEFAULTS.taper).describe('clean: the window across the band'),
  tolerance: z
    .number()
    .positive()
    .max(1)
    .default(CLEAN_DEFAULTS.tolerance)
    .describe(
      'clean: stop when a step lowers the residual by less than this share of its first value',
    ),
  loopGain: z
    .number()
    .positive()
    .max(1)
    .default(CLEAN_DEFAULTS.loopGain)
    .describe('clean: the share of the peak that a step takes'),
  maxIterations: z
    .int()
    .min(1)
    .max(10_000_000)
    .default(CLEAN_DEFAULTS.maxIterations)
    .describe('clean: the steps after which a spectrum is reported as not converged'),
  leastWeight: z
    .number()
    .min(0)
    .max(1)
    .default(CLEAN_DEFAULTS.leastWeight)
    .describe('flag a spectrum whose mean weight, from flags and any taper, is below this'),
};

export const taperAlphaParameter = (alpha: number): z.ZodDefault<z.ZodNumber> =>
  z
    .number()
    .min(0)
    .max(1)
    .default(alpha)
    .describe("clean: the share of the band in a Tukey window's edges");

export const eigenvalueCutoffParameter = (cutoff: number): z.ZodDefault<z.ZodNumber> =>
  z
    .number()
    .min(1e-12)
    .max(0.5)
    .default(cutoff)
    .describe('dpss: keep the sequences with at least this share of their power in the band');

/** The context, less any of the inputs: a pipeline may list a file among its own neighbours. */
export function otherSources(context: string[][], inputs: string[]): string[] {
  const own = new Set(inputs.map((path) => realpathSync(path)));
  return context
    .flat()
    .filter((path) => !own.has(realpathSync(path)) && own.add(realpathSync(path)));
}
