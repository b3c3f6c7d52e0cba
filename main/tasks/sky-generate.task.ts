import { z } from 'zod';
import { DEGREE } from '../science/constants.ts';
import { UsageError } from '../science/errors.ts';
import type { Component } from '../science/sky/component.ts';
import { gridOfSources, powerLawSources } from '../science/sky/populations.ts';
import { defineTask } from './framework/task.ts';
import { COMPONENTS_PER_CHECK, outputParameters, reportOutput, skyOutput } from './skies/output.ts';
import { centreParameters } from './skies/selection.ts';

const schema = z.object({
  pattern: z
    .enum(['grid', 'random'])
    .meta({ description: 'A square grid, or a random population', positional: true }),
  ...outputParameters,
  ...centreParameters,
  side: z.int().min(1).max(30_000).default(11).describe('Grid: the sources along each edge'),
  width: z.number().positive().max(180).default(10).describe('Grid: from edge to edge, in degrees'),
  flux: z.number().default(1).describe('Grid: the mean flux, in Jy'),
  fluxSpread: z.number().min(0).default(0).describe("Grid: the flux's standard deviation, in Jy"),
  count: z.int().min(1).max(1e9).default(1000).describe('Random: how many sources'),
  radius: z
    .number()
    .positive()
    .max(180)
    .default(180)
    .describe('Random: how far from the centre, in degrees'),
  minFlux: z.number().positive().default(0.1).describe('Random: the least flux, in Jy'),
  maxFlux: z.number().positive().default(100).describe('Random: the greatest flux, in Jy'),
  slope: z.number().min(-10).max(10).default(-2.5).describe('Random: the power of S in dN/dS'),
  referenceFrequency: z.number().positive().default(150e6).describe('Of the fluxes, in Hz'),
  spectralIndex: z.number().default(0).describe('The mean spectral index'),
  indexSpread: z.number().min(0).default(0).describe("The spectral index's standard deviation"),
  seed: z.int().min(0).default(1).describe('Of the random numbers'),
});

function sourcesOf(parameters: z.output<typeof schema>): Iterable<Component> {
  const { pattern, ra, dec, width, radius, minFlux, maxFlux } = parameters;
  if ((pattern === 'grid' || radius < 180) && (ra === undefined || dec === undefined)) {
    throw new UsageError('Give the centre, with --ra and --dec.');
  }
  if (maxFlux < minFlux)
    throw new UsageError(
      `--max-flux: expected at least ${minFlux}, the least flux; found ${maxFlux}.`,
    );
  const field = {
    ...parameters,
    ra: (ra ?? 0) * DEGREE,
    dec: (dec ?? 0) * DEGREE,
    width: width * DEGREE,
    radius: radius * DEGREE,
  };
  return pattern === 'grid' ? gridOfSources(field) : powerLawSources(field);
}

export default defineTask({
  name: 'sky generate',
  summary: 'Make a grid of sources, or a random population with a power law of fluxes',
  example:
    'fringeworks sky generate random -o faint.skyh5 --count 100000 --min-flux 0.001 --max-flux 0.1',
  parameters: schema,
  run(parameters, job) {
    const total = parameters.pattern === 'grid' ? parameters.side ** 2 : parameters.count;
    return skyOutput(
      parameters,
      job,
    )(function* () {
      let count = 0;
      for (const component of sourcesOf(parameters)) {
        if (++count % COMPONENTS_PER_CHECK === 0) job.progress(count / total, 'Generating');
        yield component;
      }
    });
  },
  report: reportOutput,
});
