import { knownSources } from '../../formats/plan/known-sources.ts';
import { beamCrossings } from '../../science/planning/drift.ts';
import { delaysFor } from '../../science/planning/evaluation.ts';
import { targetChoice, targetTimeOf } from './plans/target-time.ts';
import { defineView } from './view.ts';

/** The calibrators near a target, and how a telescope without moving parts comes to see it. */
export default defineView({
  parameters: targetChoice,
  compute(choice) {
    const { planner, source, spans, obstacle } = targetTimeOf(choice);
    const catalogue = knownSources();
    const { raDeg, decDeg } = planner.icrsPlace(source, planner.span.start);
    const isDrift = planner.observatory.pointing === 'drift';
    return {
      raDeg,
      decDeg,
      obstacle,
      calibrators: [
        ...catalogue.nearest(raDeg, decDeg, 'compact', 12),
        ...catalogue.nearest(raDeg, decDeg, 'flux', 3),
      ],
      crossings: isDrift ? beamCrossings(planner, catalogue) : undefined,
      delays: delaysFor(planner, source, spans),
    };
  },
});
