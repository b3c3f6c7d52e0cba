import { existsSync } from 'node:fs';
import { join, resolve } from 'node:path';
import type { Warn } from '../../science/errors.ts';
import type { YamlValue } from '../text/yaml.ts';

const KEYS = [
  'outdir',
  'outfile_name',
  'outfile_prefix',
  'outfile_suffix',
  'output_format',
  'clobber',
];
const EXTENSIONS = { uvh5: '.uvh5', uvfits: '.uvfits', miriad: '.uv', ms: '.ms' };

type OutputFormat = keyof typeof EXTENSIONS;

/** Where an obsparam asks for its output. */
export interface Filing {
  /** From the working folder, without the extension. */
  stem: string;
  extension: string;
  /** Whether it is to keep its name even if a file has it. */
  replaces: boolean;
}

export function readFiling(section: YamlValue | undefined, warn: Warn): Filing {
  section?.warnOfOtherKeys(KEYS, warn);
  const text = (key: string, otherwise = ''): string => section?.get(key)?.text() ?? otherwise;
  const name =
    text('outfile_name') || `${text('outfile_prefix')}_${text('outfile_suffix', 'results')}`;
  const format = section?.get('output_format')?.choice(Object.keys(EXTENSIONS) as OutputFormat[]);
  const named = Object.values(EXTENSIONS).find((extension) => name.endsWith(extension));
  const extension = format ? EXTENSIONS[format] : (named ?? EXTENSIONS.uvh5);
  return {
    stem: join(text('outdir', '.'), named === extension ? name.slice(0, -extension.length) : name),
    extension,
    replaces: section?.get('clobber')?.boolean() ?? false,
  };
}

/** As in pyuvsim, a name that is taken gets `_0`, `_1` and so on. */
export function filingPath({ stem, extension, replaces }: Filing): string {
  let path = stem + extension;
  for (let count = 0; !replaces && existsSync(path); count++) path = `${stem}_${count}${extension}`;
  return resolve(path);
}
