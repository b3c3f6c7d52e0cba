import { readdirSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { InputError } from '../../science/errors.ts';
import { statInput } from '../files/access.ts';

// FHD names each file `<observation>_<part>`, and sorts a run's files into these folders.
const RUN_FOLDERS = ['vis_data', 'metadata', 'calibration'];
const FILE_NAME =
  /^(.+?)_(?:(vis_(?:model_)?[xy]{2}|flags|params|obs|layout|cal|status)\.sav|(settings)\.txt)$/i;

/** The files of one observation in one run. */
export interface Observation {
  name: string;
  run: string;
  /** Paths by part, in lower case: `obs`, `vis_xx`, `vis_model_xx`, … */
  parts: Map<string, string>;
}

export function parseFileName(path: string): { name: string; part: string } | undefined {
  const match = FILE_NAME.exec(basename(path));
  return match ? { name: match[1], part: (match[2] ?? match[3]).toLowerCase() } : undefined;
}

export const isVisibilityPart = (part: string): boolean => part.startsWith('vis_');

export const hasVisibilities = ({ parts }: Observation): boolean =>
  [...parts.keys()].some(isVisibilityPart);

export const hasGains = ({ parts }: Observation): boolean => parts.has('cal');

function namesIn(folder: string): string[] {
  try {
    return readdirSync(folder).sort();
  } catch {
    // A run need not have every folder.
    return [];
  }
}

/** Where two files could be one part, the one in `folder` itself is taken. */
function observationsAround(folder: string): Observation[] {
  const run = RUN_FOLDERS.includes(basename(folder)) ? dirname(folder) : folder;
  const found = new Map<string, Observation>();
  for (const place of new Set([folder, ...RUN_FOLDERS.map((name) => join(run, name)), run])) {
    for (const file of namesIn(place)) {
      const parsed = parseFileName(file);
      if (!parsed) continue;
      const observation = found.get(parsed.name) ?? {
        name: parsed.name,
        run,
        parts: new Map<string, string>(),
      };
      if (!observation.parts.has(parsed.part))
        observation.parts.set(parsed.part, join(place, file));
      found.set(parsed.name, observation);
    }
  }
  return [...found.values()];
}

/** The observation that a file is part of, or those in a folder that are `wanted`. */
export function observationsAt(
  path: string,
  wanted: (observation: Observation) => boolean,
): Observation[] {
  if (statInput(path).isDirectory()) return observationsAround(resolve(path)).filter(wanted);
  const name = parseFileName(path)?.name;
  return observationsAround(dirname(resolve(path))).filter(
    (observation) => observation.name === name,
  );
}

/** Sorts files and folders by observation. A folder of several gives one of each one's files. */
export function groupByObservation(
  paths: string[],
  wanted: (observation: Observation) => boolean,
): string[][] {
  const groups = new Map<string, string[]>();
  const add = (key: string, ...members: string[]): void =>
    void groups.set(key, [...(groups.get(key) ?? []), ...members]);
  for (const path of paths) {
    const observations = observationsAt(path, wanted);
    if (observations.length === 0) add(path, path);
    for (const { name, run, parts } of observations) {
      const companion = ['params', 'cal', 'flags', 'obs']
        .map((part) => parts.get(part))
        .find(Boolean);
      const members = companion ? [companion] : [...parts.values()];
      add(join(run, name), ...(observations.length === 1 ? [path] : members));
    }
  }
  return [...groups.values()];
}

/** The one observation that the paths are of. Files that are named win over any that are found. */
export function findObservation(
  paths: string[],
  wanted: (observation: Observation) => boolean,
  chosen?: string,
): Observation {
  const all = paths.flatMap((path) => {
    const observations = observationsAt(path, wanted);
    if (observations.length > 0) return observations;
    const cause =
      'expected the files of an FHD run, named as FHD names them, such as 1061316296_vis_XX.sav or 1061316296_cal.sav.';
    throw new InputError(cause, { file: path });
  });
  const names = [...new Set(all.map(({ name }) => name))];
  const candidates = all.filter(({ name }) => name === (chosen ?? names[0]));
  if (candidates.length === 0 || (chosen === undefined && names.length > 1)) {
    const expected = chosen === undefined ? 'one observation' : `observation ${chosen}`;
    const found =
      names.slice(0, 5).join(', ') + (names.length > 5 ? ` and ${names.length - 5} more` : '');
    throw new InputError(
      `expected ${expected}, found ${found}. Give a file of the one that you want.`,
      { file: paths[0] },
    );
  }
  const parts = new Map(candidates.flatMap((candidate) => [...candidate.parts]).reverse());
  for (const path of paths) {
    const parsed = parseFileName(path);
    if (parsed?.name === candidates[0].name) parts.set(parsed.part, path);
  }
  return { ...candidates[0], parts };
}

export function requiredPart(
  { name, run, parts }: Observation,
  part: string,
  meaning: string,
): string {
  const path = parts.get(part);
  if (path) return path;
  throw new InputError(
    `expected ${name}_${part}.sav, which holds ${meaning}, found none here or in ${RUN_FOLDERS.join(', ')}. Copy it from the FHD run.`,
    { file: run },
  );
}
