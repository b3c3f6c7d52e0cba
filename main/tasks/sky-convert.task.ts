import { z } from 'zod';
import { readComponents } from '../formats/sky-formats.ts';
import type { SkyOptions } from '../formats/sky-reader.ts';
import type { Components } from '../formats/sky-writers.ts';
import { selectComponents } from '../science/sky/selection.ts';
import { inputArguments } from './framework/parameters.ts';
import { defineTask, type Job } from './framework/task.ts';
import { counted } from './framework/wording.ts';
import { COMPONENTS_PER_CHECK, outputParameters, reportOutput, skyOutput } from './skies/output.ts';
import { readingParameters, skyOptionsOf } from './skies/reading.ts';
import { selectionParameters, skySelectionOf } from './skies/selection.ts';

/** One file after another. However often they are read, each warning is given once. */
function merged(inputs: string[], options: SkyOptions, job: Job): Components {
  const given = new Set<string>();
  const warn = (message: string): void => {
    if (!given.has(message)) job.warn(message);
    given.add(message);
  };
  let total: number | undefined;
  return function* () {
    let count = 0;
    for (const [place, input] of inputs.entries()) {
      for (const component of readComponents(input, warn, options)) {
        if (++count % COMPONENTS_PER_CHECK === 0) {
          job.progress(
            total ? count / total : place / inputs.length,
            `Read ${counted(count, 'component')}`,
          );
        }
        yield component;
      }
    }
    total = count;
  };
}

export default defineTask({
  name: 'sky convert',
  summary: 'Merge, filter and convert sky models',
  example:
    'fringeworks sky convert gleam.vot -o bright.skyh5 --min-flux 1 --ra 0 --dec -27 --max-radius 20',
  parameters: z.object({
    inputs: inputArguments('Catalogues, images or HEALPix maps'),
    ...outputParameters,
    frequencies: z
      .array(z.number().positive())
      .optional()
      .describe('Write each spectrum as a list at these frequencies, in Hz'),
    ...selectionParameters.shape,
    ...readingParameters.shape,
  }),
  run(parameters, job) {
    const write = skyOutput(parameters, job);
    const selected = selectComponents(
      merged(parameters.inputs, skyOptionsOf(parameters), job),
      skySelectionOf(parameters),
    );
    const dropped = { flux: 0, radius: 0, horizon: 0 };
    const written = write(
      () => {
        Object.assign(dropped, { flux: 0, radius: 0, horizon: 0 });
        return selected((reason) => dropped[reason]++);
      },
      parameters.frequencies && [...new Set(parameters.frequencies)],
    );
    return { ...written, dropped };
  },
  report(result) {
    const reasons = Object.entries(result.dropped).filter(([, count]) => count > 0);
    const dropped = reasons
      .map(([reason, count]) => `${count.toLocaleString('en-US')} by ${reason}`)
      .join(', ');
    return reportOutput(result) + (dropped && ` Left out ${dropped}.`);
  },
});
