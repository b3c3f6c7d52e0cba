import { z } from 'zod';
import { SAMPLERS, type Sampler } from '../../formats/samples/run.ts';
import { InputError, UsageError } from '../../science/errors.ts';
import { NESTED_DEFAULTS, type NestedSettings } from '../../science/inference/nested/run.ts';
import { NUTS_DEFAULTS, type NutsSettings } from '../../science/inference/nuts/chain.ts';
import { DEFAULT_ITERATIONS } from '../../science/inference/optimise.ts';
import type { VlbiProblem } from '../vlbi/problem.ts';

const CHAINS = 4;
const STARTS = 64;

/** Images and gains have this many parameters. Their climbs are long, and differ less. */
const MANY_DIMENSIONS = 100;
const STARTS_IF_MANY = 8;

/** Beyond this, learning a dense metric takes longer than sampling without one. */
const MOST_DENSE_DIMENSIONS = 500;

const count = (least: number, most: number, description: string): z.ZodOptional<z.ZodInt> =>
  z.int().min(least).max(most).optional().describe(description);

/** Where one of these is not given, the model file's `sampling` is heeded before the default. */
export const samplingParameters = {
  sampler: z
    .enum(SAMPLERS)
    .default('nuts')
    .describe('optimise finds the peak; nuts samples around it; nested also gives the evidence'),
  seed: z.int().min(0).default(0).describe('the same seed gives the same samples'),
  chains: count(1, 256, `chains, or independent nested runs (default: ${CHAINS})`),
  draws: count(4, 1e6, `draws kept from each chain (default: ${NUTS_DEFAULTS.draws})`),
  warmup: count(0, 1e6, `tuning steps before a chain's draws (default: ${NUTS_DEFAULTS.warmup})`),
  starts: count(
    1,
    1e4,
    `starts of the optimiser (default: ${STARTS}, or ${STARTS_IF_MANY} beyond ${MANY_DIMENSIONS} parameters)`,
  ),
  maxIterations: count(
    1,
    1e7,
    `the optimiser's steps from each start (default: ${DEFAULT_ITERATIONS})`,
  ),
  targetAcceptance: z
    .number()
    .gt(0)
    .lt(1)
    .optional()
    .describe(`raise it against divergences (default: ${NUTS_DEFAULTS.targetAcceptance})`),
  maxTreeDepth: count(
    1,
    15,
    `a draw takes up to 2^depth steps (default: ${NUTS_DEFAULTS.maxTreeDepth})`,
  ),
  metric: z
    .enum(['auto', 'diagonal', 'dense'])
    .default('auto')
    .describe('whether NUTS learns correlations; auto does up to 100 parameters'),
  livePoints: count(
    5,
    1e5,
    `live points of each nested run (default: ${NESTED_DEFAULTS.livePoints})`,
  ),
  slicesPerDimension: count(
    1,
    1000,
    `nested sampling's steps to a new point, for each parameter (default: ${NESTED_DEFAULTS.slicesPerDimension})`,
  ),
};

type Given = z.output<z.ZodObject<typeof samplingParameters>>;

export interface SamplingSettings extends NutsSettings, NestedSettings {
  sampler: Sampler;
  chains: number;
  starts: number;
  maxIterations: number;
}

export function samplingSettingsOf(
  given: Given,
  problem: VlbiProblem,
  modelFile: string,
): SamplingSettings {
  const { dimension } = problem.posterior;
  if (dimension === 0) {
    throw new InputError(
      'every parameter is fixed, so there is nothing to fit. Give one a prior.',
      { file: modelFile },
    );
  }
  const schema = z.object(samplingParameters);
  const chosen = Object.entries(schema.parse(given)).filter(([, value]) => value !== undefined);
  const defaults = {
    ...NUTS_DEFAULTS,
    ...NESTED_DEFAULTS,
    chains: CHAINS,
    starts: dimension > MANY_DIMENSIONS ? STARTS_IF_MANY : STARTS,
    maxIterations: DEFAULT_ITERATIONS,
  };
  const inFile = schema.safeParse(problem.sampling ?? {}).error?.issues[0];
  if (inFile)
    throw new InputError(`${inFile.message}.`, {
      file: modelFile,
      part: `sampling.${inFile.path.join('.')}`,
    });
  const settings = {
    ...defaults,
    ...problem.sampling,
    ...Object.fromEntries(chosen),
    sampler: given.sampler,
  };
  if (settings.sampler === 'nested' && settings.livePoints < 2 * dimension) {
    throw new UsageError(
      `Nested sampling of ${dimension} parameters needs --live-points of ${2 * dimension} or more, found ${settings.livePoints}. For images and gains, use --sampler nuts.`,
    );
  }
  if (settings.metric === 'dense' && dimension > MOST_DENSE_DIMENSIONS) {
    throw new UsageError(
      `--metric dense takes up to ${MOST_DENSE_DIMENSIONS} parameters, found ${dimension}.`,
    );
  }
  return settings.sampler === 'optimise' ? { ...settings, chains: 1 } : settings;
}
