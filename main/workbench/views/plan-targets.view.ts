import { z } from 'zod';
import { parseTargetList, readTargetList } from '../../formats/plan/target-list.ts';
import { parseTarget } from '../../formats/plan/target.ts';
import { defineView } from './view.ts';

/** Targets from one typed line, a pasted list or a file. */
export default defineView({
  parameters: z.object({ from: z.enum(['line', 'list', 'file']), text: z.string() }),
  compute({ from, text }) {
    if (from === 'line') return [parseTarget(text, { file: 'As typed' })];
    return from === 'list' ? parseTargetList(text) : readTargetList(text);
  },
});
