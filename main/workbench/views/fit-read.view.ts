import { z } from 'zod';
import { modelInFile, modelInText } from './fitting/reading.ts';
import { defineView } from './view.ts';

export default defineView({
  parameters: z.union([
    z.object({ path: z.string().min(1) }),
    z.object({ text: z.string(), folder: z.string().min(1) }),
  ]),
  compute: (given) =>
    'path' in given ? modelInFile(given.path) : modelInText(given.text, given.folder),
});
