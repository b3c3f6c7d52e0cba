import type { Warn } from '../../science/errors.ts';
import { FileWindow } from '../files/window.ts';
import type { Observation } from './files.ts';

/** The sections that are kept come first, and are far shorter than this. */
const LONGEST_READ_BYTES = 2 ** 20;

function readLines(path: string): string[] {
  const file = new FileWindow(path);
  try {
    return file.slice(0, Math.min(file.size, LONGEST_READ_BYTES)).toString('utf8').split(/\r?\n/);
  } finally {
    file.close();
  }
}

/** Who ran FHD, when and with what options: the `##MAIN` and `##COMMAND_LINE` sections. */
export function readSettings(
  { name, parts }: Observation,
  warn: Warn,
): { history: string; user?: string } {
  const path = parts.get('settings');
  const kept: string[] = [];
  let isKept = false;
  for (const line of path ? readLines(path) : []) {
    if (line.trimStart().startsWith('##')) isKept = /^\s*##(MAIN|COMMAND_LINE)/.test(line);
    else if (isKept) kept.push(line.trimEnd().replaceAll('\t', ' '));
  }
  if (kept.length === 0) {
    warn(
      `${name}_settings.txt ${path ? 'has no ##MAIN section' : 'was not found'}, so the history is empty.`,
    );
    return { history: '' };
  }
  const user = kept.find((line) => line.startsWith('User '))?.split(/ +/)[1];
  return { history: ['FHD history', ...kept].join('\n'), user };
}
