import { createHash } from 'node:crypto';
import { existsSync, mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { z } from 'zod';
import { formatArray } from '../../formats/layouts/write-array.ts';
import { writePieces } from '../../formats/text/writing.ts';
import { designSchema, telescopeOfDesign } from '../../science/telescopes/design.ts';
import { defineView } from './view.ts';

/** Keeps a design as a file that a run can name as its input, called after its contents. */
export default defineView({
  parameters: z.object({ design: designSchema, folder: z.string() }),
  compute({ design, folder }) {
    const text = formatArray(telescopeOfDesign(design), 'itrf', 0);
    const path = join(
      folder,
      `${createHash('sha256').update(text).digest('hex').slice(0, 12)}.csv`,
    );
    mkdirSync(folder, { recursive: true });
    if (!existsSync(path)) writePieces(path, [text]);
    return path;
  },
});
