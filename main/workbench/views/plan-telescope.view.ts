import { z } from 'zod';
import { observatoryOfPlan } from '../../formats/plan/open.ts';
import { DEGREE } from '../../science/constants.ts';
import { planSchema } from '../../science/planning/plan.ts';
import { defineView } from './view.ts';

const { telescope, site, layoutFrame } = planSchema.shape;

/** What a plan's telescope offers, whatever else is wrong with the plan. */
export default defineView({
  parameters: z.object({ telescope, site, layoutFrame }),
  compute(choice) {
    const { telescope: array, ...facts } = observatoryOfPlan(choice);
    return {
      ...facts,
      antennaCount: array.antennas.length,
      latitudeDeg: array.site.latitude / DEGREE,
      longitudeDeg: array.site.longitude / DEGREE,
    };
  },
});
