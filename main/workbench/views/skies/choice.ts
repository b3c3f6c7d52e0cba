import { createHash } from 'node:crypto';
import { existsSync, statSync } from 'node:fs';
import { join, parse } from 'node:path';
import { z } from 'zod';
import { writeAtomically } from '../../../formats/files/staging.ts';
import { SKY_PRESETS, skyPreset } from '../../../formats/presets/presets.ts';
import { readSky } from '../../../formats/sky-formats.ts';
import { SKY_FORMATS, type SkyFormat, writeSky } from '../../../formats/sky-writers.ts';
import { InputError } from '../../../science/errors.ts';
import { componentsOf } from '../../../science/sky/component.ts';
import type { SkyModel } from '../../../science/sky/sky-model.ts';
import { FileCache } from '../subjects/file-cache.ts';
import { type EditedSky, editedSky, skyEdits } from './edits.ts';

export const skyChoice = z.object({
  /** Replaces the bright sources. */
  catalogue: z.string().min(1).optional(),
  edits: skyEdits.optional(),
});

export type SkyChoice = z.output<typeof skyChoice>;

const catalogues = new FileCache<{ sky: SkyModel; warnings: string[] }>(1);
const edited = new FileCache<EditedSky>(1);

export function chosenSky({ catalogue, edits }: SkyChoice): EditedSky {
  const paths = catalogue ? [catalogue] : [];
  return edited.get(JSON.stringify([catalogue, edits]), () => {
    const base = catalogues.get(catalogue ?? '', () => {
      const warnings: string[] = [];
      const sky = catalogue
        ? readSky(catalogue, (warning) => warnings.push(warning))
        : skyPreset(SKY_PRESETS[0]);
      return { value: { sky, warnings }, paths };
    });
    const result = editedSky(base.sky, edits);
    return { value: { ...result, warnings: [...base.warnings, ...result.warnings] }, paths };
  });
}

const ROOMIEST_FORMATS: SkyFormat[] = ['skyh5', 'woden-fits', 'wsclean', 'oskar'];

/**
 * A file that holds the sky, for a task to read: the user's own if there are no edits. Otherwise it
 * is a copy in `folder`, named after its content, in the first format that loses nothing.
 */
export async function skyFile(choice: SkyChoice, folder: string): Promise<string> {
  const { catalogue, edits = {} } = choice;
  if (catalogue && Object.keys(edits).length === 0) return catalogue;
  const { size, mtimeMs } = catalogue ? statSync(catalogue) : {};
  const digest = createHash('sha256').update(JSON.stringify([catalogue, size, mtimeMs, edits]));
  const stem = `${parse(catalogue ?? 'bright').name}-${digest.digest('hex').slice(0, 10)}`;
  const pathOf = (format: SkyFormat): string =>
    join(folder, stem + SKY_FORMATS[format].extensions[0]);
  const known = ROOMIEST_FORMATS.map(pathOf).find((path) => existsSync(path));
  if (known) return known;
  const { sky } = chosenSky(choice);
  const losses: string[] = [];
  const refuse = (loss: string): never => {
    throw new InputError(loss);
  };
  for (const format of ROOMIEST_FORMATS) {
    try {
      await writeAtomically(pathOf(format), true, (temporary) => {
        writeSky(temporary, format, () => componentsOf(sky), refuse);
      });
      return pathOf(format);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      losses.push(error.message);
    }
  }
  const advice = 'Undo the edit that brought this about, or convert the catalogue and edit that.';
  throw new InputError(
    `No format holds all of the edited sky. ${losses.slice(0, 2).join(' ')} ${advice}`,
  );
}
