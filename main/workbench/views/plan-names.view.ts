import { z } from 'zod';
import { knownSources } from '../../formats/plan/known-sources.ts';
import { defineView } from './view.ts';

export default defineView({
  parameters: z.object({ typed: z.string() }),
  compute: ({ typed }) => knownSources().suggest(typed),
});
