import { existsSync, readdirSync, statSync } from 'node:fs';
import { join, sep } from 'node:path';
import { z } from 'zod';
import { readRecord, stateFolderOf } from '../../formats/pipeline/step-record.ts';
import { defineView } from './view.ts';

const ENDING = '.jsonl';

/** The steps recorded since a moment. It follows a run at a small part of a full status's cost. */
export default defineView({
  parameters: z.object({
    pipeline: z.string().min(1),
    sinceMs: z.number(),
    revision: z.number().optional(),
  }),
  compute({ pipeline, sinceMs }) {
    const folder = stateFolderOf(pipeline);
    const root = join(folder, 'steps');
    const names = existsSync(root) ? readdirSync(root, { recursive: true, encoding: 'utf8' }) : [];
    const steps = names.flatMap((name) => {
      const stats = name.endsWith(ENDING) && statSync(join(root, name), { throwIfNoEntry: false });
      if (!stats || stats.mtimeMs < sinceMs) return [];
      const record = readRecord(folder, name.slice(0, -ENDING.length).split(sep).join('/'));
      return record
        ? { id: record.id, state: record.state, reason: record.error ?? '', atMs: stats.mtimeMs }
        : [];
    });
    return { pipeline, steps };
  },
});
