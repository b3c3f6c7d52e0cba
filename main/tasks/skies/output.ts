import { resolve } from 'node:path';
import { z } from 'zod';
import {
  type Components,
  SKY_FORMAT_NAMES,
  type SkyFormat,
  skyFormatFor,
  writeSky,
} from '../../formats/sky-writers.ts';
import { InputError } from '../../science/errors.ts';
import { outputOption } from '../framework/parameters.ts';
import type { Job } from '../framework/task.ts';
import { counted } from '../framework/wording.ts';

export const outputParameters = {
  output: outputOption(
    'The sky to write: .skyh5, .fits or .yaml (WODEN), .txt, .osm (OSKAR) or .reg (ds9)',
  ),
  format: z
    .enum(SKY_FORMAT_NAMES)
    .optional()
    .describe('In place of what the extension means; a .txt is otherwise pyuvsim'),
};

export interface SkyOutput {
  output: string;
  format: SkyFormat;
  componentCount: number;
}

/** Claims the output at once, and gives the function that writes it. */
export function skyOutput(
  { output, format = skyFormatFor(output) }: { output: string; format?: SkyFormat },
  job: Job,
): (components: Components, frequencies?: number[]) => SkyOutput {
  const path = job.output(resolve(output));
  return (components, frequencies) => {
    const componentCount = writeSky(
      path,
      format,
      components,
      (message) => job.warn(message),
      frequencies,
    );
    if (componentCount === 0)
      throw new InputError('No component is left to write. Loosen the limits.');
    return { output: resolve(output), format, componentCount };
  };
}

export const reportOutput = ({ output, format, componentCount }: SkyOutput): string =>
  `Wrote ${output} (${format}): ${counted(componentCount, 'component')}.`;

/** How many components go by between checkpoints. */
export const COMPONENTS_PER_CHECK = 4096;
