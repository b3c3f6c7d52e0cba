import { z } from 'zod';
import { toOrdinaryWindows } from '../science/visibilities/windows.ts';
import { knownFlagParameters, usingFlaggedInputs } from './flagging/known-flags.ts';
import { inputArguments, outputOption } from './framework/parameters.ts';
import { defineTask } from './framework/task.ts';
import { reportOf } from './redcal/report.ts';
import { runRedcal } from './redcal/run.ts';
import { solverParameters } from './redcal/settings.ts';
import { redcalBlocks } from './redcal/solving.ts';

export default defineTask({
  name: 'redcal',
  summary: 'Solve antenna gains from redundant baselines: firstcal, then omnical',
  example: 'fringeworks redcal zen.2458098.43124.uvh5 -o omni.calfits --exclude-antennas 0,2',
  parameters: z
    .object({
      inputs: inputArguments('visibility files, or a folder of them, taken as one night'),
      output: outputOption('the gains, with χ² as their quality: .calfits or .calh5'),
      firstcal: outputOption('the gains of firstcal alone: .calfits or .calh5').optional(),
      visibilities: outputOption('the visibility of each redundant group').optional(),
      crosstalk: outputOption("each baseline's residual, averaged over time").optional(),
      metrics: outputOption(
        "JSON: the result, with each antenna's delay and χ² by time",
      ).optional(),
      ...solverParameters,
      ...knownFlagParameters,
    })
    .omit({ badAntennas: true }),
  blocks: redcalBlocks,
  run: (parameters, job) =>
    usingFlaggedInputs(parameters, job, ({ source, layers, dataset }) =>
      // A file with no view over it reads straight into the memory that the pool shares.
      runRedcal(toOrdinaryWindows(layers.length > 0 ? dataset : source), parameters, job),
    ),
  report: reportOf,
});
