import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { z } from 'zod';
import { writeBeamfits } from '../formats/beamfits/write.ts';
import { beamDescription, loadBeam } from '../formats/beams/description.ts';
import { type Beam, beamFiles, requireBeamCovers } from '../science/beams/beam.ts';
import { type BeamGrid, stepOf } from '../science/beams/grids.ts';
import { sampleBeam } from '../science/beams/sampling.ts';
import type { BeamHeader } from '../science/beams/table.ts';
import { DEGREE } from '../science/constants.ts';
import { InputError, UsageError } from '../science/errors.ts';
import { pixelArea } from '../science/numerics/healpix.ts';
import { extent } from '../science/numerics/indices.ts';
import {
  axisParameters,
  describeGrid,
  givenFrequencies,
  gridFor,
  ownFrequencies,
} from './beams/axes.ts';
import { measured, type MeasuredBeam, measureLines } from './beams/measures.ts';
import { inLanes } from './framework/lanes.ts';
import { outputOption } from './framework/parameters.ts';
import { defineTask, type Job } from './framework/task.ts';
import { VERSION } from './framework/version.ts';
import { formatFrequency, labelled, span } from './framework/wording.ts';

const parameters = z.object({
  ...beamDescription.shape,
  output: outputOption('the beamfits file to write; without one, the beam is only measured')
    .regex(/\.(beamfits|fits)$/i, 'expected a name that ends in .beamfits or .fits')
    .optional(),
  power: z
    .boolean()
    .optional()
    .describe('write the power of each polarization instead of the field'),
  peak: z
    .boolean()
    .optional()
    .describe('divide each frequency by its peak, as is always done for power and for beamfits'),
  latitudeDeg: z
    .number()
    .min(-90)
    .max(90)
    .optional()
    .describe(
      'turn the field by the parallactic angle, to celestial north and east at this latitude',
    ),
  ...axisParameters,
});

type Parameters = z.output<typeof parameters>;

interface Written {
  output: string;
  quantity: BeamHeader['quantity'];
  grid: string;
}

interface BeamResult extends Partial<Written>, MeasuredBeam {
  kind: Beam['kind'];
  /** Every channel. The middle one is repeated above. */
  channels: MeasuredBeam[];
}

/** With fewer pixels than this across its width, a beam cannot be interpolated. */
const LEAST_PIXELS_ACROSS = 3;

function warnIfCoarse(grid: BeamGrid, channels: MeasuredBeam[], job: Job): void {
  const pixelDeg =
    (grid.kind === 'healpix' ? Math.sqrt(pixelArea(grid.nside)) : stepOf(grid.zenithAngles)) /
    DEGREE;
  const [widthDeg] = extent(channels.map(({ halfPowerWidthDeg }) => halfPowerWidthDeg));
  if (widthDeg >= LEAST_PIXELS_ACROSS * pixelDeg) return;
  job.warn(
    `The beam is ${widthDeg.toPrecision(2)}° wide and its pixels ${pixelDeg.toPrecision(2)}°. Choose a finer grid.`,
  );
}

const measureChannel = ({ beam, frequency }: { beam: Beam; frequency: number }): MeasuredBeam =>
  measured(beam, frequency);

async function measureChannels(
  beam: Beam,
  frequencies: Float64Array,
  job: Job,
): Promise<MeasuredBeam[]> {
  const channels: MeasuredBeam[] = [];
  await inLanes(job.threads, frequencies.entries(), async ([channel, frequency]) => {
    job.progress(channel / frequencies.length, 'Measuring');
    channels[channel] = await job.compute(measureChannel, { beam, frequency });
  });
  if (channels.every(({ peak }) => peak.power > 0)) return channels;
  throw new InputError('This beam is zero in every direction. Check its delays and amplitudes.');
}

function write(
  beam: Beam,
  channels: MeasuredBeam[],
  given: Parameters,
  path: string,
  job: Job,
): Omit<Written, 'output'> {
  const isPower =
    given.power === true || (beam.kind === 'tabulated' && beam.header.quantity === 'power');
  if (isPower && given.latitudeDeg !== undefined)
    throw new UsageError('--latitude-deg turns a field, and this is a power beam.');
  const quantity = isPower ? 'power' : 'field';
  const grid = gridFor(beam, given, job.memoryBytes);
  warnIfCoarse(grid, channels, job);
  const table = sampleBeam(beam, {
    quantity,
    grid,
    frequencies: Float64Array.from(channels, ({ frequency }) => frequency),
    isPeakNormalised: isPower || given.peak === true || beam.kind === 'tabulated',
  });
  const history = `${table.header.history}\nEvaluated by Fringeworks ${VERSION} from ${JSON.stringify(beamDescription.parse(given))}.`;
  writeBeamfits(
    path,
    { ...table, header: { ...table.header, history: history.trim() } },
    {
      latitude: given.latitudeDeg === undefined ? undefined : given.latitudeDeg * DEGREE,
      memoryBytes: job.memoryBytes,
      progress: (fraction) => job.progress(fraction, 'Writing'),
    },
  );
  return { quantity, grid: describeGrid(grid) };
}

export default defineTask({
  name: 'beam',
  summary: 'Evaluate a beam, and measure its solid angle and width',
  example:
    'fringeworks beam airy --diameter 14 --frequency 150e6 --power --nside 64 -o dish.beamfits',
  parameters,
  blocks: { measureChannel },
  async run(given, job): Promise<BeamResult> {
    const asked = givenFrequencies(given.beam, given);
    const beam = loadBeam(given, job.warn, asked && extent(asked));
    for (const path of [given.beam, ...beamFiles(beam)].filter((name) => existsSync(name)))
      job.addInput(resolve(path));
    const path = given.output && job.output(given.output);
    const frequencies = asked ?? ownFrequencies(beam);
    requireBeamCovers(beam, frequencies);
    const channels = await measureChannels(beam, frequencies, job);
    const written = path
      ? { output: given.output, ...write(beam, channels, given, path, job) }
      : {};
    return { kind: beam.kind, ...written, ...channels[channels.length >> 1], channels };
  },
  report(result) {
    const { output, quantity, grid, channels } = result;
    const band = span(extent(channels.map(({ frequency }) => frequency)), formatFrequency);
    const lines = labelled([['Channels', `${channels.length}, ${band}`], ...measureLines(result)]);
    return output ? `Wrote ${output}: the ${quantity} on ${grid}.\n${lines}` : lines;
  },
});
