import { join } from 'node:path';
import { installedPath } from '../native/installation.ts';

/** A path among the telescopes' and peers' own files, which are not part of the repository. */
export function realData(...parts: string[]): string {
  return join(process.env.FRINGEWORKS_TEST_DATA ?? installedPath('..', 'shared', 'data'), ...parts);
}
