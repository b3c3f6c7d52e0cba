import { z } from 'zod';
import { installedPath } from '../../../native/installation.ts';
import { PARTS } from '../../science/models/parts/table.ts';
import { PRIOR_FAMILIES } from '../../science/vlbi/prior-families.ts';
import { modelInFile } from './fitting/reading.ts';
import { defineView } from './view.ts';

const EXAMPLES = ['m87-ring.yaml', 'm87-image.yaml'];

/** What a model can be made of. */
export default defineView({
  parameters: z.object({}),
  compute: () => ({
    parts: PARTS,
    /** The names of each family's arguments. */
    families: Object.fromEntries(
      Object.entries(PRIOR_FAMILIES).map(([family, known]) => [family, known.arguments]),
    ),
    examples: EXAMPLES.map((name) => modelInFile(installedPath('assets', 'examples', name))),
  }),
});
