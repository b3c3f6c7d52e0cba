import { appendFileSync } from 'node:fs';
import { join } from 'node:path';
import { z } from 'zod';
import { writeSimulationFiles } from '../../formats/pyuvsim/write.ts';
import { spelt } from '../../formats/text/spelling.ts';
import { skyFile } from './skies/choice.ts';
import { type ComposedSetUp, resolveSetUp, setUpSchema } from './subjects/set-up.ts';
import { defineView } from './view.ts';

function corruptionLines(corruptions: NonNullable<ComposedSetUp['corruptions']>): string {
  const lines = Object.entries(corruptions).map(([name, value]) => {
    return `  ${spelt(name, '_')}: ${JSON.stringify(typeof value === 'string' ? value.split(',') : value)}\n`;
  });
  return `corruptions:\n${lines.join('')}`;
}

/** Writes a set-up as pyuvsim's files, so that its run is a command like any other. */
export default defineView({
  parameters: z.object({ setUp: setUpSchema, folder: z.string().min(1) }),
  async compute({ setUp, folder }) {
    if ('obsparam' in setUp) return { obsparam: setUp.obsparam };
    const isBundled = !setUp.catalogue && !setUp.edits;
    const catalogue = isBundled ? undefined : await skyFile(setUp, join(folder, '..', 'skies'));
    const obsparam = writeSimulationFiles(resolveSetUp(setUp).observation, folder, catalogue);
    if (setUp.corruptions) appendFileSync(obsparam, corruptionLines(setUp.corruptions));
    return { obsparam };
  },
});
