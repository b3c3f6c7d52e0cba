import { z } from 'zod';
import { InputError } from '../../../science/errors.ts';
import { sourceSchema } from '../subjects/datasets.ts';
import { comparedStrip, OPERATIONS } from './comparison.ts';
import { delayStrip } from './delays.ts';
import { type Strip, stripOf } from './strip.ts';
import { cachedTrack, type Track, type TrackChoice, trackSchema } from './track.ts';

export const rangeSchema = z
  .tuple([z.number(), z.number()])
  .refine(([low, high]) => low < high, 'is empty');

export const stripSchema = trackSchema.extend({
  /** Treats flagged samples as good, if they are numbers. */
  ignoreFlags: z.boolean().optional(),
  against: sourceSchema
    .extend({ operation: z.enum(OPERATIONS), matchBy: z.enum(['time', 'lst']) })
    .optional(),
  /** Shows delay in place of frequency, from the channels of a band or from them all. */
  delay: z.object({ band: rangeSchema.optional() }).optional(),
});

export type StripChoice = z.output<typeof stripSchema>;

function secondTrack(choice: TrackChoice): Track {
  try {
    return cachedTrack(choice);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    throw new InputError(error.message.replace(/^This dataset/, 'The second dataset'));
  }
}

export function chosenStrip({
  against,
  delay,
  ignoreFlags = false,
  ...choice
}: StripChoice): Strip {
  let strip = stripOf(cachedTrack(choice));
  if (against) {
    const second = secondTrack({ ...choice, paths: against.paths, layers: against.layers });
    strip = comparedStrip(strip, stripOf(second), against.operation, against.matchBy);
  }
  return delay ? delayStrip(strip, delay.band, ignoreFlags) : strip;
}
