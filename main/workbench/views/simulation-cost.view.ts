import { availableParallelism, totalmem } from 'node:os';
import { z } from 'zod';
import { earthOrientation } from '../../formats/iers/table.ts';
import { corruptionParameters, corruptionsOf } from '../../formats/pyuvsim/corruptions.ts';
import { coverageWarning } from '../../science/astrometry/earth-orientation.ts';
import { requireBeamCovers } from '../../science/beams/beam.ts';
import { UsageError } from '../../science/errors.ts';
import { extent } from '../../science/numerics/indices.ts';
import { estimateCost } from '../../science/simulation/method.ts';
import { SMEARINGS } from '../../science/simulation/smearing.ts';
import { requireSkyCovers } from '../../science/sky/spectra.ts';
import { resolveSetUp, setUpSchema } from './subjects/set-up.ts';
import { defineView } from './view.ts';

function requireSound(corruptions: object = {}): void {
  const parsed = z.object(corruptionParameters).safeParse(corruptions);
  if (!parsed.success) throw new UsageError('A corruption is out of range. See its field.');
  corruptionsOf(parsed.data);
}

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
    if ('corruptions' in setUp) requireSound(setUp.corruptions);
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
