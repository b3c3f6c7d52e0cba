import { join } from 'node:path';
import { z } from 'zod';
import { skyChoice, skyFile } from './skies/choice.ts';
import { defineView } from './view.ts';

/** The path of a sky with its edits, for a task to read. */
export default defineView({
  parameters: z.object({ sky: skyChoice, products: z.string().min(1) }),
  compute: async ({ sky, products }) => ({ path: await skyFile(sky, join(products, 'skies')) }),
});
