import { readFileSync } from 'node:fs';
import { z } from 'zod';
import { installedPath } from '../../../native/installation.ts';
import { defineView } from './view.ts';

/** [line][longitude, latitude, longitude, …] in degrees. */
export default defineView({
  parameters: z.object({}),
  compute: () =>
    JSON.parse(
      readFileSync(installedPath('assets', 'earth', 'coastlines.json'), 'utf8'),
    ) as number[][],
});
