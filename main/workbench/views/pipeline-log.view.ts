import { z } from 'zod';
import { readRecord, stateFolderOf } from '../../formats/pipeline/step-record.ts';
import { defineView } from './view.ts';

/** What a step's last attempt recorded; null if it has made none. */
export default defineView({
  parameters: z.object({
    pipeline: z.string().min(1),
    step: z.string().min(1),
    revision: z.number().optional(),
  }),
  compute: ({ pipeline, step }) => readRecord(stateFolderOf(pipeline), step) ?? null,
});
