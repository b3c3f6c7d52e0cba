import { basename, resolve } from 'node:path';
import { z } from 'zod';
import { isMetafits } from '../formats/beams/description.ts';
import { probeFile } from '../formats/files/access.ts';
import { earthOrientation } from '../formats/iers/table.ts';
import { filingPath } from '../formats/pyuvsim/filing.ts';
import { type Obsparam, readObsparam } from '../formats/pyuvsim/obsparam.ts';
import { requireCorruptible } from '../science/corruptions/corrupt.ts';
import { spelt } from '../formats/text/spelling.ts';
import { UsageError } from '../science/errors.ts';
import { metadataOf } from '../science/simulation/metadata.ts';
import { type MethodRequest, scheduleOf } from '../science/simulation/method.ts';
import type { Observation } from '../science/simulation/observation.ts';
import { chunkSizeFor } from '../science/sky/chunks.ts';
import type { Keyword } from '../science/visibilities/metadata.ts';
import { inputArgument, outputOption } from './framework/parameters.ts';
import { defineTask, type Job } from './framework/task.ts';
import { VERSION } from './framework/version.ts';
import { counted } from './framework/wording.ts';
import { metafitsObservation, metafitsParameters } from './simulation/metafits.ts';
import { observingParameters } from './simulation/models.ts';
import { describeShape, reportSimulated, simulateToFile } from './simulation/output.ts';
import { summationParameters } from './simulation/parameters.ts';
import { Profiler } from './simulation/profile.ts';
import { simulatePiece } from './simulation/run.ts';
import { mergeParts, partOf, shareOf, splittingParameters } from './simulation/splitting.ts';
import { corrupter, trueGainsOption } from './simulation/true-gains.ts';

const parameters = z.object({
  obsparam: inputArgument(
    'An obsparam YAML file, which names the telescope and the sky; or an MWA metafits',
  ),
  output: outputOption(
    "The file to write: .uvh5, .uvfits or .uv. By default, what the obsparam's filing names",
  ).optional(),
  ...summationParameters,
  ...observingParameters,
  trueGains: trueGainsOption,
  ...metafitsParameters,
  ...splittingParameters,
});

type SetUp = Omit<Obsparam, 'filing'> & { output: string; keywords?: Record<string, Keyword> };

function setUpOf(given: z.output<typeof parameters>, job: Job): SetUp {
  const { obsparam: file, output } = given;
  if (isMetafits(probeFile(file))) {
    if (!output) throw new UsageError('A metafits names no output. Give one with -o.');
    const inputs = given.sky ? [given.sky] : [];
    return { ...metafitsObservation(file, given, job), inputs, output };
  }
  const keys = Object.keys(metafitsParameters) as (keyof typeof metafitsParameters)[];
  const idle = keys.find((key) => given[key] !== undefined);
  if (idle) {
    throw new UsageError(
      `--${spelt(idle, '-')} is for a metafits. An obsparam has settings of its own.`,
    );
  }
  const obsparam = readObsparam(file, job.warn, chunkSizeFor(job.memoryBytes));
  if (output) return { ...obsparam, output };
  const { filing } = obsparam;
  if (filing.extension !== '.ms') return { ...obsparam, output: filingPath(filing) };
  job.warn(
    'The filing section asks for a Measurement Set, which cannot be written. It is UVH5 instead.',
  );
  return { ...obsparam, output: filingPath({ ...filing, extension: '.uvh5' }) };
}

/** So that every part is summed in the way that the whole would be. */
const methodFor = (whole: Observation, request: MethodRequest, job: Job): 'nufft' | 'direct' =>
  scheduleOf(whole, request, job.memoryBytes).nufft ? 'nufft' : 'direct';

export default defineTask({
  name: 'simulate',
  summary: "Simulate visibilities from pyuvsim's configuration files or an MWA metafits",
  example: 'fringeworks simulate obsparam.yaml -o night.uvh5 --precision double',
  parameters,
  blocks: { simulatePiece },
  async run(given, job) {
    const profiler = new Profiler();
    const { obsparam: origin, precision } = given;
    const share = shareOf(given, given.output);
    if (share && given.trueGains) throw new UsageError('--true-gains goes with --merge.');
    const setUp = setUpOf(given, job);
    const { inputs, corruptions, skyChunks } = setUp;
    for (const input of inputs) job.addInput(input);
    const whole = {
      ...setUp.observation,
      smearing: given.smearing ?? setUp.observation.smearing,
      polarimetry: given.polarimetry ?? setUp.observation.polarimetry,
    };
    const observation = share ? partOf(whole, share) : whole;
    const gainsName = share ? undefined : (given.trueGains ?? setUp.trueGains);
    const trueGains = gainsName && resolve(gainsName);
    if (trueGains && !corruptions) {
      throw new UsageError('--true-gains needs an obsparam with a corruptions section.');
    }
    const names = [origin, ...inputs].map((input) => basename(input));
    const metadata = {
      ...metadataOf(observation, earthOrientation()),
      history: `Simulated by Fringeworks ${VERSION} in ${precision} precision from ${names.join(', ')}.`,
      keywords: { obsparam: names[0], ...setUp.keywords, ...(share && { parts: share.parts }) },
    };
    if (corruptions && !share) requireCorruptible(metadata, corruptions);
    const finish = corruptions && !share ? corrupter(corruptions, trueGains, job) : undefined;
    const output = resolve(setUp.output);
    const simulation = {
      observations: [observation],
      skyChunks,
      metadata,
      finish,
      isPart: share !== undefined,
      origin,
      output,
      profiler,
    };
    const shape = {
      trueGains,
      baselineCount: observation.baselines.length,
      timeCount: observation.timeJd.length,
      channelCount: observation.channels.frequency.length,
      polarizations: observation.polarizations,
    };
    if (given.merge) {
      mergeParts(given.merge, simulation, job);
      return { output, partCount: given.merge.length, ...shape };
    }
    const method = share ? methodFor(whole, given, job) : given.method;
    return { ...(await simulateToFile(simulation, { ...given, method }, job)), ...shape };
  },
  report(result) {
    const notes = result.trueGains ? [`The true gains are in ${result.trueGains}.`] : [];
    if (!('partCount' in result)) return reportSimulated(result, ...notes);
    const origin = counted(result.partCount, 'part');
    return [`Wrote ${result.output}: ${describeShape(result)}, from ${origin}.`, ...notes].join(
      '\n',
    );
  },
});
