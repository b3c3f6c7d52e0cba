import { z } from 'zod';
import { writeIntensityMap } from '../formats/intensity-map/write.ts';
import { skyGrid } from '../science/models/maps/map.ts';
import { MICROARCSECOND } from '../science/models/parts/description.ts';
import { extent } from '../science/numerics/indices.ts';
import { dirtyBeam, dirtyImage } from '../science/vlbi/dirty-image.ts';
import { resolutionOf } from '../science/vlbi/observation.ts';
import { prepareObservation } from '../science/vlbi/preparation.ts';
import { outputOption } from './framework/parameters.ts';
import { defineTask } from './framework/task.ts';
import {
  dataArguments,
  preparationOf,
  preparationParameters,
  readObservation,
} from './vlbi/observations.ts';

const PIXELS_PER_FRINGE = 8;

export default defineTask({
  name: 'dirty-image',
  summary: 'Make the dirty image and beam of VLBI data',
  example: 'fringeworks dirty-image m87.uvfits -o dirty.fits --beam beam.fits --scan-average',
  parameters: z.object({
    inputs: dataArguments,
    output: outputOption('the dirty image (.fits)').regex(
      /\.fits$/i,
      'expected a name ending in .fits',
    ),
    beam: outputOption('also write the dirty beam (.fits)').optional(),
    size: z.int().min(2).max(2048).default(129).describe('pixels along each side'),
    fieldUas: z
      .number()
      .positive()
      .optional()
      .describe('the field of view in µas; by default 8 pixels span the finest fringe'),
    weight: z.enum(['natural', 'equal']).default('natural').describe('by 1/σ², or all alike'),
    ...preparationParameters,
  }),
  run(parameters, job) {
    const { inputs, output, beam, size, fieldUas, weight, source } = parameters;
    const preparation = preparationOf(parameters);
    const [imagePath, beamPath] = [job.output(output), beam && job.output(beam)];
    const whole = readObservation(inputs, {
      source,
      warn: job.warn,
      progress: () => job.checkpoint(),
    });
    const observation = prepareObservation(whole, preparation, job.warn);
    const resolution = resolutionOf(observation);
    const field = fieldUas ? fieldUas * MICROARCSECOND : (size * resolution) / PIXELS_PER_FRINGE;
    const grid = skyGrid(field, size);
    const [first, second] = ['Image', 'Beam'].map((stage, done) => ({
      weight,
      progress: (fraction: number) => job.progress((done + fraction) / (beam ? 2 : 1), stage),
    }));
    const image = dirtyImage(observation, grid, first);
    writeIntensityMap(imagePath, image, 'Jy/beam');
    if (beamPath) writeIntensityMap(beamPath, dirtyBeam(observation, grid, second), 'Jy/beam');
    return {
      output,
      fieldUas: field / MICROARCSECOND,
      resolutionUas: resolution / MICROARCSECOND,
      peakJy: extent(image.stokes[0])[1],
    };
  },
  report: ({ output, fieldUas, resolutionUas, peakJy }) =>
    `Wrote ${output}: ${fieldUas.toFixed(1)} µas across, with a finest fringe of ` +
    `${resolutionUas.toFixed(1)} µas and a peak of ${peakJy.toPrecision(3)} Jy per beam.`,
});
