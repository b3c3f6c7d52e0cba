import { z } from 'zod';
import { readSpectrumHeader } from '../../formats/delay-spectrum/file.ts';
import { withHdf5 } from '../../formats/hdf5/file.ts';
import { defineView } from './view.ts';

/** The groups, windows and polarizations of a delay spectrum. */
export default defineView({
  parameters: z.object({ path: z.string() }),
  compute: ({ path }) => withHdf5(path, 'read', readSpectrumHeader),
});
