import { basename, resolve } from 'node:path';
import { z } from 'zod';
import { earthOrientation } from '../formats/iers/table.ts';
import { filingPath } from '../formats/pyuvsim/filing.ts';
import { type Obsparam, readObsparam } from '../formats/pyuvsim/obsparam.ts';
import { coverageWarning } from '../science/astrometry/earth-orientation.ts';
import { InputError, UsageError } from '../science/errors.ts';
import { extent } from '../science/numerics/indices.ts';
import { metadataOf } from '../science/simulation/metadata.ts';
import { inputArgument, outputOption } from './framework/parameters.ts';
import { defineTask, type Job } from './framework/task.ts';
import { VERSION } from './framework/version.ts';
import { counted } from './framework/wording.ts';
import { runSimulation, simulatePiece } from './simulation/run.ts';

function outputPath(given: string | undefined, { filing }: Obsparam, job: Job): string {
  if (given && /\.uvh5$/i.test(given)) return resolve(given);
  const advice = '"fringeworks convert" turns UVH5 into other formats.';
  if (given)
    throw new UsageError(`expected an output name ending in .uvh5. ${advice}`, { file: given });
  if (filing.extension !== '.uvh5') {
    job.warn(`The filing section asks for ${filing.extension}, but the output is UVH5. ${advice}`);
  }
  return filingPath({ ...filing, extension: '.uvh5' });
}

export default defineTask({
  name: 'simulate',
  summary: "Simulate visibilities from pyuvsim's configuration files",
  example: 'fringeworks simulate obsparam.yaml -o night.uvh5 --precision double',
  parameters: z.object({
    obsparam: inputArgument('The obsparam YAML file, which names the telescope and the sky'),
    output: outputOption(
      "The UVH5 file to write; by default, what the obsparam's filing names",
    ).optional(),
    precision: z
      .enum(['single', 'double'])
      .default('single')
      .describe('Of the sum and of the output'),
    method: z.enum(['auto', 'direct']).default('auto').describe('How to sum over the sources'),
  }),
  blocks: { simulatePiece },
  async run({ obsparam: file, output: given, precision }, job) {
    const obsparam = readObsparam(file, (message) => job.warn(message));
    const { observation, inputs } = obsparam;
    for (const input of inputs) job.addInput(input);
    const output = outputPath(given, obsparam, job);
    const path = job.output(output);
    const table = earthOrientation();
    const coverage = coverageWarning(table, ...extent(observation.timeJd));
    if (coverage) job.warn(coverage);
    const names = [file, ...inputs].map((input) => basename(input));
    const history = `Simulated by Fringeworks ${VERSION} in ${precision} precision from ${names.join(', ')}.`;
    const metadata = {
      ...metadataOf(observation, table),
      history,
      keywords: { obsparam: names[0] },
    };
    const risenCount = await runSimulation({ observation, metadata, precision, path }, job);
    const sourceCount = observation.sky.names.length;
    if (risenCount === 0) {
      const cause =
        `no source (of ${sourceCount}) is above the horizon at any of these times, so every ` +
        'visibility would be zero. Check the times, the site and the positions, which are in degrees.';
      throw new InputError(cause, { file });
    }
    return {
      output,
      method: 'direct',
      precision,
      baselineCount: observation.baselines.length,
      timeCount: observation.timeJd.length,
      channelCount: observation.channels.frequency.length,
      polarizations: observation.polarizations,
      sourceCount,
      neverRisenCount: sourceCount - risenCount,
    };
  },
  report(result) {
    const axes = [
      counted(result.baselineCount, 'baseline'),
      counted(result.timeCount, 'time'),
      counted(result.channelCount, 'channel'),
      counted(result.polarizations.length, 'polarization'),
    ];
    const hidden = result.neverRisenCount;
    const unseen =
      hidden > 0 ? `, of which ${hidden.toLocaleString('en-US')} never rose above the horizon` : '';
    return `Wrote ${result.output}: ${axes.join(' × ')}, from ${counted(result.sourceCount, 'source')}${unseen}.`;
  },
});
