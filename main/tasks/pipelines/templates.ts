import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { installedPath } from '../../../native/installation.ts';

export const TEMPLATES = installedPath('assets', 'pipelines');

/** The memo's pipeline, comments and all, with other values for `files` or for some of its variables. */
export function memoPipeline(values: Record<string, string | number | boolean>): string {
  let text = readFileSync(join(TEMPLATES, 'hera-idr2.yaml'), 'utf8');
  for (const [name, value] of Object.entries(values)) {
    const line = new RegExp(`^( {0,2}${name}:).*$`, 'm');
    text = text.replace(line, (_, key: string) => `${key} ${value}`);
  }
  return text;
}
