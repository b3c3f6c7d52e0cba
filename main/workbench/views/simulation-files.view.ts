import { z } from 'zod';
import { writeSimulationFiles } from '../../formats/pyuvsim/write.ts';
import { resolveSetUp, setUpSchema } from './subjects/set-up.ts';
import { defineView } from './view.ts';

/** Writes a set-up as pyuvsim's files, so that its run is a command like any other. */
export default defineView({
  parameters: z.object({ setUp: setUpSchema, folder: z.string().min(1) }),
  compute: ({ setUp, folder }) => ({
    obsparam:
      'obsparam' in setUp
        ? setUp.obsparam
        : writeSimulationFiles(resolveSetUp(setUp).observation, folder, setUp.catalogue),
  }),
});
