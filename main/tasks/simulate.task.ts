import { basename, resolve } from 'node:path';
import { z } from 'zod';
import { earthOrientation } from '../formats/iers/table.ts';
import { filingPath } from '../formats/pyuvsim/filing.ts';
import { readObsparam } from '../formats/pyuvsim/obsparam.ts';
import { metadataOf } from '../science/simulation/metadata.ts';
import { inputArgument, outputOption } from './framework/parameters.ts';
import { defineTask } from './framework/task.ts';
import { VERSION } from './framework/version.ts';
import { reportSimulated, simulateToFile } from './simulation/output.ts';
import { summationParameters } from './simulation/parameters.ts';
import { Profiler } from './simulation/profile.ts';
import { simulatePiece } from './simulation/run.ts';

export default defineTask({
  name: 'simulate',
  summary: "Simulate visibilities from pyuvsim's configuration files",
  example: 'fringeworks simulate obsparam.yaml -o night.uvh5 --precision double',
  parameters: z.object({
    obsparam: inputArgument('The obsparam YAML file, which names the telescope and the sky'),
    output: outputOption(
      "The file to write: .uvh5, .uvfits or .uv. By default, what the obsparam's filing names",
    ).optional(),
    ...summationParameters,
  }),
  blocks: { simulatePiece },
  async run(parameters, job) {
    const profiler = new Profiler();
    const { obsparam: origin, precision } = parameters;
    const { observation, inputs, filing } = readObsparam(origin, job.warn);
    for (const input of inputs) job.addInput(input);
    const output = parameters.output ? resolve(parameters.output) : filingPath(filing);
    const names = [origin, ...inputs].map((input) => basename(input));
    const metadata = {
      ...metadataOf(observation, earthOrientation()),
      history: `Simulated by Fringeworks ${VERSION} in ${precision} precision from ${names.join(', ')}.`,
      keywords: { obsparam: names[0] },
    };
    const simulation = { observations: [observation], metadata, origin, output, profiler };
    return {
      ...(await simulateToFile(simulation, parameters, job)),
      baselineCount: observation.baselines.length,
      timeCount: observation.timeJd.length,
      channelCount: observation.channels.frequency.length,
      polarizations: observation.polarizations,
    };
  },
  report: (result) => reportSimulated(result),
});
