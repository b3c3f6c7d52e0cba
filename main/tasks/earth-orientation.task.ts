import { readFileSync, writeFileSync } from 'node:fs';
import { z } from 'zod';
import { onFile } from '../formats/files/access.ts';
import { writeAtomically } from '../formats/files/staging.ts';
import { mergeTables, parseBulletin } from '../formats/iers/bulletins.ts';
import { earthOrientation, encodeTable, userTablePath } from '../formats/iers/table.ts';
import { coveredJds } from '../science/astrometry/earth-orientation.ts';
import { isoFromJd } from '../science/astrometry/time.ts';
import { inputArguments } from './framework/parameters.ts';
import { defineTask } from './framework/task.ts';

export default defineTask({
  name: 'earth-orientation',
  summary:
    'Show the dates that UT1−UTC and polar motion are known for, or install newer IERS tables',
  example: 'fringeworks earth-orientation finals2000A.all eopc04.1962-now',
  parameters: z.object({
    tables: inputArguments('IERS files; where they overlap, the later one counts').optional(),
  }),
  async run({ tables = [] }) {
    let table = earthOrientation();
    for (const file of tables) {
      const text = onFile(file, () => readFileSync(file, 'utf8'));
      table = mergeTables(parseBulletin(text, file), table);
    }
    const installed = tables.length > 0 ? userTablePath() : null;
    if (installed) {
      await writeAtomically(installed, true, (path) => writeFileSync(path, encodeTable(table)));
    }
    const [first, last] = coveredJds(table).map((jd) => isoFromJd(jd).slice(0, 10));
    return { first, last, installed };
  },
  report: ({ first, last, installed }) =>
    `Earth orientation is known from ${first} to ${last}.${installed ? ` Saved as ${installed}` : ''}`,
});
