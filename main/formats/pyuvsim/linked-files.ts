import { existsSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import type { Warn } from '../../science/errors.ts';
import type { YamlValue } from '../text/yaml.ts';

/** What the readers of an obsparam's sections share. */
export interface ObsparamContext {
  warn: Warn;
  /** The files that it names, as they are found. */
  inputs: string[];
}

/** Finds a file beside the obsparam that names it, or else from the working folder. */
export function linkedFile(link: YamlValue, { warn, inputs }: ObsparamContext): string {
  const typed = link.text('the name of a file');
  const beside = resolve(dirname(link.place.file), typed);
  const fromHere = resolve(typed);
  const path = [beside, fromHere, beside.replaceAll('\\', '/')].find((name) => existsSync(name));
  if (!path) throw link.fault(`there is no file ${beside}.`);
  if (path !== fromHere && existsSync(fromHere)) {
    warn(link.remark(`${path} is used, where pyuvsim would take ${fromHere}.`));
  }
  inputs.push(path);
  return path;
}
