import { availableParallelism, totalmem } from 'node:os';
import { z } from 'zod';
import { earthOrientation } from '../../formats/iers/table.ts';
import { coverageWarning } from '../../science/astrometry/earth-orientation.ts';
import { requireBeamCovers } from '../../science/beams/beam.ts';
import { extent } from '../../science/numerics/indices.ts';
import { estimateCost } from '../../science/simulation/method.ts';
import { SMEARINGS } from '../../science/simulation/smearing.ts';
import { requireSkyCovers } from '../../science/sky/spectra.ts';
import { resolveSetUp, setUpSchema } from './subjects/set-up.ts';
import { defineView } from './view.ts';

/** What a set-up would take to run. It fails for the reasons that the run would. */
export default defineView({
  parameters: z.object({
    setUp: setUpSchema,
    precision: z.enum(['single', 'double']),
    smearing: z.enum(SMEARINGS).optional(),
  }),
  compute({ setUp, precision, smearing }) {
    const { observation: resolved, warnings } = resolveSetUp(setUp);
    const observation = { ...resolved, smearing: smearing ?? resolved.smearing };
    const { sky, beams, channels, timeJd } = observation;
    requireSkyCovers(sky, channels.frequency);
    for (const beam of beams) requireBeamCovers(beam, channels.frequency);
    const uncovered = coverageWarning(earthOrientation(), ...extent(timeJd));
    return {
      ...estimateCost(observation, precision, availableParallelism(), totalmem() / 4),
      warnings: uncovered ? [...warnings, uncovered] : warnings,
    };
  },
});
