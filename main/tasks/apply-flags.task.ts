import { z } from 'zod';
import { recorded } from '../science/visibilities/view.ts';
import { knownFlagParameters, usingFlaggedInputs } from './flagging/known-flags.ts';
import { countFlagLayers } from './flagging/layers.ts';
import { flagOutput, flagOutputParameters, formatShare } from './flagging/output.ts';
import { inputArguments } from './framework/parameters.ts';
import { stageOf } from './framework/stages.ts';
import { defineTask } from './framework/task.ts';
import { labelled } from './framework/wording.ts';

export default defineTask({
  name: 'apply-flags',
  summary:
    'Apply flag files, bad antennas, band edges and Sun-up flags, and count what each removes',
  example: 'fringeworks apply-flags night.uvh5 --flags a_priori.yaml --sun-above 0 -o flagged.uvh5',
  parameters: z.object({
    inputs: inputArguments('visibility files, or a folder of them, taken as one night'),
    ...flagOutputParameters,
    output: flagOutputParameters.output.optional(),
    ...knownFlagParameters,
  }),
  run: ({ output, ...parameters }, job) =>
    usingFlaggedInputs(parameters, job, ({ source, layers, dataset }) => {
      const write =
        output === undefined
          ? undefined
          : flagOutput({ ...parameters, output }, dataset.metadata, job);
      const enabled = layers.filter((layer) => layer.enabled !== false);
      const counts = countFlagLayers(source, enabled, stageOf(job, 'Counting', 0, write ? 0.4 : 1));
      const reasons = enabled.map(({ reason }) => reason).join('; ');
      const written = write?.(
        recorded(dataset, `Applied flags (${reasons})`),
        stageOf(job, 'Writing', 0.4, 1),
      );
      return { outputs: written?.outputs ?? [], ...counts };
    }),
  report({ outputs, samples, flaggedBefore, flaggedAfter, layers }) {
    const share = (count: number): string => formatShare(count / samples);
    const table = labelled([
      ['Flagged before', share(flaggedBefore)],
      ...layers.map(({ reason, total, alone }): [string, string] => [
        reason,
        `${share(total)} (${share(alone)} by this alone)`,
      ]),
      ['Flagged after', share(flaggedAfter)],
    ]);
    return outputs.length > 0 ? `${table}\nWrote ${outputs.join(', ')}` : table;
  },
});
