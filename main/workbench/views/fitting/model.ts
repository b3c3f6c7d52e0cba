import { z } from 'zod';
import type { FitModel } from '../../../science/vlbi/fitting/description.ts';

const outline = z.looseObject({
  parameters: z.record(z.string(), z.looseObject({})),
  sky: z.array(z.looseObject({})),
  data: z.looseObject({}),
});

/** Only its outline is checked here. The rest is checked as its file's text. */
export const fitModelSchema = z.custom<FitModel>(
  (value) => outline.safeParse(value).success,
  'Expected a model with parameters, sky and data',
);
