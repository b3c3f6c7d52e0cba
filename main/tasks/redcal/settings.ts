import { z } from 'zod';
import { parseAntennaFeed } from '../../formats/hera/bad-antennas.ts';
import { listOf } from '../visibilities/text-values.ts';

export const solverParameters = {
  excludeAntennas: listOf(parseAntennaFeed, 'antennas or feeds such as 0,2,50x').describe(
    'antennas to leave out, or single feeds, such as 0,2,50x',
  ),
  tolerance: z
    .number()
    .positive()
    .default(1)
    .describe('metres by which redundant baselines may differ'),
  maxSlopes: z
    .int()
    .min(1)
    .max(6)
    .default(2)
    .describe('degenerate phase slopes to allow; antennas that would need more are flagged'),
  maxIterations: z.int().min(1).max(100_000).default(500).describe('for each channel of omnical'),
  convergence: z
    .number()
    .positive()
    .max(0.1)
    .default(1e-10)
    .describe('the fractional change in the gains at which omnical stops'),
  outlierSigma: z
    .number()
    .positive()
    .default(4)
    .describe("the modified z-score of an antenna's χ² at which it is dropped"),
  maxRounds: z
    .int()
    .min(1)
    .default(5)
    .describe('how often to solve, dropping bad antennas in between; 1 drops none'),
};

export type SolverSettings = z.output<z.ZodObject<typeof solverParameters>>;
