import { join, resolve } from 'node:path';
import { z } from 'zod';
import { probeFile } from '../formats/files/access.ts';
import { knownTelescope } from '../formats/known-telescopes.ts';
import { fitsTextCatalogue, writeSimulationFiles } from '../formats/pyuvsim/write.ts';
import { skyReaderFor } from '../formats/sky-formats.ts';
import { type Observation, phasedTo, polarizationsOf } from '../science/simulation/observation.ts';
import {
  type Axis,
  baselineAxis,
  FREQUENCY_TOLERANCE,
  timeAxis,
  valueAxis,
} from '../science/visibilities/axes.ts';
import type { VisibilityMetadata } from '../science/visibilities/metadata.ts';
import { centresWithData } from '../science/visibilities/phase-centres.ts';
import { outputOption } from './framework/parameters.ts';
import { defineTask, type Job } from './framework/task.ts';
import { admitModels, loadSky, modelParameters } from './simulation/models.ts';
import { mountParameters, twinInstrument } from './simulation/twin-instrument.ts';
import { fileParameters } from './visibilities/derive.ts';
import { openInputs, readerParameters } from './visibility-input.ts';

const parameters = z.object({
  inputs: fileParameters.inputs,
  output: outputOption(
    'A new folder for the obsparam, layout, telescope configuration and catalogue',
  ),
  ...modelParameters,
  ...mountParameters,
  ...readerParameters,
});

/** A column's value at each place along an axis. */
function along({ values, ofRow }: Axis<Float64Array>, column: Float64Array): Float64Array {
  const picked = new Float64Array(values.length);
  ofRow.forEach((place, row) => (picked[place] = column[row]));
  return picked;
}

/** pyuvsim has no MWA tile of its own, so the default is a dish as wide as one. */
const TILE_AS_DISH = { beam: 'airy', diameter: 4.4 };

/** Every baseline of the data at every one of their times, on ascending channels. */
function observationOf(
  data: VisibilityMetadata,
  given: z.output<typeof parameters>,
  job: Job,
): Observation {
  const known = knownTelescope(data.telescope.name);
  const isSized = [given.diameter, known?.diameter, data.telescope.antennas[0].diameter].some(
    Boolean,
  );
  const standIn = known?.name === 'MWA' ? TILE_AS_DISH : isSized ? {} : { beam: 'uniform' };
  const { instrument, steering } = twinInstrument(
    data,
    { ...(given.beam ? {} : standIn), ...given },
    job.warn,
  );
  const [times, band] = [
    timeAxis(data.rows),
    valueAxis(data.channels.frequency, FREQUENCY_TOLERANCE),
  ];
  const observation: Observation = {
    ...instrument,
    sky: loadSky(given, job),
    timeJd: times.values,
    integrationTime: along(times, data.rows.integrationTime),
    channels: {
      frequency: band.values,
      width: along(band, data.channels.width),
      windowId: new Int32Array(band.values.length),
    },
    baselines: baselineAxis(data.rows).values,
    polarizations: polarizationsOf(instrument.beams[0].feeds),
  };
  admitModels(observation, given, job);
  if (times.values.length * observation.baselines.length !== data.rows.timeJd.length) {
    job.warn(
      'The data lack some baselines at some times, and the obsparam has them all. "twin" keeps the rows.',
    );
  }
  const [centre, ...others] = centresWithData(data);
  if (others.length === 0 && centre.kind === 'sidereal')
    return { ...phasedTo(observation, centre), steering };
  if (others.length > 0 || centre.kind !== 'unprojected') {
    job.warn(
      'An obsparam has at most one fixed phase centre, so this one is a drift scan. "twin" keeps the phasing.',
    );
  }
  return observation;
}

/** A sky in a format that pyuvsim lacks is written as text instead, if text can hold it. */
function catalogueToCopy(
  { sky }: Observation,
  file: string | undefined,
  job: Job,
): string | undefined {
  const format = file && skyReaderFor(probeFile(file))?.format;
  if (format === 'skyh5' || format === 'pyuvsim-catalogue') return file;
  if (fitsTextCatalogue(sky)) return undefined;
  job.warn(`pyuvsim cannot read the copy of ${file}. "sky convert" can make a .skyh5 of it.`);
  return file;
}

export default defineTask({
  name: 'obsparam',
  summary: "Write pyuvsim's configuration files for the times, baselines and channels of a dataset",
  example: 'fringeworks obsparam night.uvh5 --sky gleam.skyh5 -o set-up',
  parameters,
  run(given, job) {
    const folder = job.output(given.output);
    const source = openInputs(given.inputs, given, job);
    try {
      const observation = observationOf(source.metadata, given, job);
      writeSimulationFiles(observation, folder, catalogueToCopy(observation, given.sky, job));
      const output = resolve(given.output);
      return { output, obsparam: join(output, 'obsparam.yaml') };
    } finally {
      source.close();
    }
  },
  report: ({ obsparam }) => `Wrote ${obsparam} and the files that it names.`,
});
