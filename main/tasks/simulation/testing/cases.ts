import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { stringify } from 'yaml';
import { scratchFolder } from '../../../testing/folders.ts';

const FIXTURES = join(import.meta.dirname, '..', 'fixtures');

export const fixture = (name: string): unknown =>
  JSON.parse(readFileSync(join(FIXTURES, name), 'utf8'));

/** An obsparam's sections, with the entries of `beam_paths` and the lines of a catalogue. */
interface Case extends Record<string, unknown> {
  beams: string[];
  catalogue: string[];
}

const { site, defaults, cases } = fixture('cases.json') as {
  site: string;
  defaults: Case;
  cases: Record<string, Partial<Case>>;
};

export const CASES = cases;

/** Lays changes over the defaults, and returns the path of an obsparam with its files beside it. */
export function writeCase(
  changes: Partial<Case> = {},
  files: Record<string, string | Buffer> = {},
) {
  const { beams, catalogue, ...sections } = { ...defaults, ...changes };
  const folder = scratchFolder();
  cpSync(FIXTURES, folder, { recursive: true, filter: (path) => !path.endsWith('.json') });
  const entries = [0, 1, 2, 3].map((id) => `\n  ${id}: ${beams[id % beams.length]}`);
  const contents = {
    'telescope.yaml': `${site}\nbeam_paths:${entries.join('')}\n`,
    'catalogue.txt': catalogue.join('\n'),
    'obsparam.yaml': stringify(sections),
    ...files,
  };
  for (const [name, text] of Object.entries(contents)) writeFileSync(join(folder, name), text);
  return join(folder, 'obsparam.yaml');
}
