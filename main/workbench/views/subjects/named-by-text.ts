import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

/** Writes YAML under a name made from its text, so that a run's input never changes. */
export function writeNamedByText(folder: string, stem: string, text: string): string {
  const digest = createHash('sha256').update(text).digest('hex').slice(0, 10);
  const path = join(folder, `${stem}-${digest}.yaml`);
  mkdirSync(folder, { recursive: true });
  if (!existsSync(path)) writeFileSync(path, text);
  return path;
}
