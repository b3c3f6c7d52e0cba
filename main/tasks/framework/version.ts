import { readFileSync } from 'node:fs';
import { installedPath } from '../../../native/installation.ts';

const manifest = JSON.parse(readFileSync(installedPath('package.json'), 'utf8')) as {
  version: string;
};

export const VERSION = manifest.version;
