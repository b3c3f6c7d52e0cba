import { z } from 'zod';
import { skyOfPlan } from '../../formats/plan/open.ts';
import { InputError } from '../../science/errors.ts';
import { synthesisOf } from '../../science/planning/performance.ts';
import { previewOf, unitSky } from '../../science/planning/preview.ts';
import { targetChoice, targetTimeOf } from './plans/target-time.ts';
import { defineView } from './view.ts';

/** A preview wider than this has pixels twice the beam's. */
const FINE_SIZE = 256;

/** One target's uv tracks, beam and figures and, if a size is given, a preview of its sky. */
export default defineView({
  parameters: targetChoice.extend({ previewSize: z.int().min(16).max(1024).optional() }),
  compute({ previewSize: size, ...choice }) {
    const { planner, source, spans, obstacle } = targetTimeOf(choice);
    const synthesis = synthesisOf(planner, source, spans);
    if (!synthesis) {
      throw new InputError(
        `${choice.target} is not observed. ${obstacle ?? 'No baseline sees it.'}`,
      );
    }
    const { coverage, beam, performance } = synthesis;
    const { observatory, tuning, plan } = planner;
    const preview =
      size === undefined
        ? undefined
        : previewOf(
            planner,
            source,
            synthesis,
            skyOfPlan(plan) ?? unitSky(planner, source, spans[0].start),
            { size, cell: size > FINE_SIZE ? 2 * beam.cell : beam.cell },
          );
    return {
      target: choice.target,
      telescope: observatory.title,
      antennaNames: observatory.telescope.antennas.map(({ name }) => name),
      tuning,
      uv: Float32Array.from(coverage.uv),
      antennas: coverage.antennas,
      beam,
      performance,
      preview,
    };
  },
});
