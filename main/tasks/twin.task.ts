import { resolve } from 'node:path';
import { z } from 'zod';
import { earthOrientation } from '../formats/iers/table.ts';
import { requireTargetsUp } from '../science/simulation/steering.ts';
import { polarizationsToSimulate } from '../science/simulation/twin-feeds.ts';
import { gridsOfRows } from '../science/simulation/twin-rows.ts';
import { asObserved, needsConversion, withFlagsOf } from '../science/simulation/twin-samples.ts';
import { baselineAxis, timeAxis } from '../science/visibilities/axes.ts';
import type { VisibilityDataset } from '../science/visibilities/dataset.ts';
import type { VisibilityMetadata } from '../science/visibilities/metadata.ts';
import { polarizationsHeld } from '../science/visibilities/polarization.ts';
import { defineTask, type Job } from './framework/task.ts';
import { VERSION } from './framework/version.ts';
import {
  admitModels,
  loadSkyChunks,
  modelParameters,
  observingParameters,
  skyName,
} from './simulation/models.ts';
import { reportSimulated, type Simulated, simulateToFile } from './simulation/output.ts';
import { summationParameters } from './simulation/parameters.ts';
import { Profiler } from './simulation/profile.ts';
import { simulatePiece } from './simulation/run.ts';
import { mountParameters, twinInstrument } from './simulation/twin-instrument.ts';
import { fileParameters, warnOfOtherUvw } from './visibilities/derive.ts';
import { openInputs, readerParameters } from './visibility-input.ts';

const parameters = z.object({
  ...fileParameters,
  ...modelParameters,
  ...mountParameters,
  ...observingParameters,
  convention: z
    .enum(['sum', 'avg'])
    .optional()
    .describe(
      "Whether I is xx + yy or half that. By default the data's, or else avg for tracking dishes and sum for the rest",
    ),
  keepFlags: z.boolean().optional().describe("Copy the data's flags and sample counts"),
  ...summationParameters,
  ...readerParameters,
});

interface Twin extends Simulated {
  sky: string;
  beam: string;
  mount: string;
  convention: 'sum' | 'avg';
}

async function simulateTwin(
  source: VisibilityDataset,
  given: z.output<typeof parameters>,
  profiler: Profiler,
  job: Job,
): Promise<Twin> {
  const data = source.metadata;
  const { instrument, steering, beam } = twinInstrument(data, given, job.warn);
  const skyChunks = loadSkyChunks(given, data.channels, job);
  const shared = {
    ...instrument,
    steering,
    sky: skyChunks.first,
    channels: data.channels,
    polarizations: polarizationsToSimulate(instrument, data),
    smearing: given.smearing,
    polarimetry: given.polarimetry ?? 'iau',
  };
  admitModels(shared, given, job);
  const observations = gridsOfRows(data).map((grid) => ({ ...shared, ...grid }));
  warnOfOtherUvw(source, job, "The twin's fringes follow the uvw of the antennas' positions");
  const [origin, sky, table] = [given.inputs[0], skyName(given), earthOrientation()];
  requireTargetsUp(observations, table, { file: origin });
  const convention = given.convention ?? data.polarizationConvention ?? (steering ? 'avg' : 'sum');
  const wanted: VisibilityMetadata = {
    ...data,
    units: data.units === 'uncalib' ? 'Jy' : data.units,
    polarizationConvention: convention,
    equalization: undefined,
    history: `A twin simulated by Fringeworks ${VERSION} from ${sky}, with the beam ${beam}.`,
  };
  const { telescope, polarizations } = shared;
  const summed = {
    ...wanted,
    telescope,
    polarizations,
    windowPolarizations: undefined,
    units: 'Jy',
    polarizationConvention: 'sum',
  } as const;
  const finish = (simulated: VisibilityDataset): VisibilityDataset => {
    const twin = asObserved(simulated, wanted, table);
    return given.keepFlags ? withFlagsOf(twin, source) : twin;
  };
  const isDirect = !given.keepFlags && !needsConversion(polarizations, wanted);
  const simulation = { observations, skyChunks, origin, output: resolve(given.output), profiler };
  const result = await simulateToFile(
    isDirect ? { ...simulation, metadata: wanted } : { ...simulation, metadata: summed, finish },
    given,
    job,
  );
  return { ...result, sky, beam, mount: steering?.mount ?? 'fixed', convention };
}

export default defineTask({
  name: 'twin',
  summary: 'Simulate a dataset on its own times, baselines, channels and polarizations',
  example: 'fringeworks twin night.uvh5 --sky gleam.skyh5 -o model.uvh5',
  parameters,
  blocks: { simulatePiece },
  async run(given, job) {
    const profiler = new Profiler();
    const source = openInputs(given.inputs, given, job);
    try {
      const { rows, channels } = source.metadata;
      return {
        ...(await simulateTwin(source, given, profiler, job)),
        baselineCount: baselineAxis(rows).values.length,
        timeCount: timeAxis(rows).values.length,
        channelCount: channels.frequency.length,
        polarizations: polarizationsHeld(source.metadata),
      };
    } finally {
      source.close();
    }
  },
  report(result) {
    const intensity = result.convention === 'sum' ? 'the sum' : 'the mean';
    return reportSimulated(
      result,
      `Sky: ${result.sky}. Beam: ${result.beam}. Mount: ${result.mount}. Stokes I is ${intensity} of the parallel hands.`,
    );
  },
});
