import { writeFileSync } from 'node:fs';
import { basename } from 'node:path';
import { z } from 'zod';
import { type Interference, nightReportPage } from '../formats/night-report/page.ts';
import { UsageError } from '../science/errors.ts';
import { flagOccupancy } from '../science/flagging/occupancy.ts';
import {
  eventCounts,
  matchFilter,
  type MatchSettings,
} from '../science/flagging/ssins/match-filter.ts';
import { spectrumZScores } from '../science/flagging/ssins/spectrum.ts';
import { crossNightOf, isAutocorrelation, nightOf } from '../science/flagging/tiles.ts';
import type { VisibilityDataset } from '../science/visibilities/dataset.ts';
import { healthBlock, healthParameters, measureHealth } from './flagging/health.ts';
import { knownFlagParameters, usingFlaggedInputs } from './flagging/known-flags.ts';
import { countFlagLayers } from './flagging/layers.ts';
import { measureSpectrum, spectrumBlock } from './flagging/noise-spectrum.ts';
import { matchParameters, matchSettingsOf } from './flagging/settings.ts';
import { inputArguments, outputOption } from './framework/parameters.ts';
import { stageOf } from './framework/stages.ts';
import { defineTask, type Job } from './framework/task.ts';

async function interferenceOf(
  dataset: VisibilityDataset,
  settings: MatchSettings,
  job: Job,
): Promise<Interference | undefined> {
  const night = crossNightOf(dataset.metadata);
  if (night.series.every((series) => series.length < 2)) return undefined;
  const correlations = isAutocorrelation(dataset.metadata.rows, night.series[0][0])
    ? 'auto'
    : 'cross';
  const { spectrum } = await measureSpectrum(
    { dataset, night, job, progress: stageOf(job, 'Differencing', 0.4, 0.6) },
    correlations,
  );
  const { mask, events } = matchFilter(
    spectrum,
    settings,
    undefined,
    stageOf(job, 'Matching', 0.6, 0.7),
  );
  return {
    spectrum,
    zScores: spectrumZScores(spectrum, settings.segmentTimes, mask),
    events: eventCounts(events),
  };
}

const reportParameters = z.object({
  inputs: inputArguments('visibility files, or a folder of them, taken as one night'),
  output: outputOption('the report (.html)'),
  title: z.string().optional().describe('a heading; by default the telescope and the date'),
  notes: z.string().optional().describe('remarks to print under the heading'),
  ...healthParameters,
  shapes: matchParameters.shapes,
  ...knownFlagParameters,
});

export default defineTask({
  name: 'report',
  summary: "Write a night's antenna health, flags and noise spectrum as one HTML page",
  example: 'fringeworks report night/*.uvh5 --flags flags.h5 -o night.html',
  parameters: reportParameters,
  blocks: { healthBlock, spectrumBlock },
  run: (parameters, job) =>
    usingFlaggedInputs(parameters, job, async ({ source, layers, dataset }) => {
      const { output, title, notes, shapes } = parameters;
      if (!/\.html?$/i.test(output))
        throw new UsageError('expected an output name ending in .html.', { file: output });
      const staged = job.output(output);
      const settings = matchSettingsOf(z.object(matchParameters).parse({ shapes }));
      const night = nightOf(dataset.metadata);
      const health = await measureHealth(
        { dataset, night, job, progress: stageOf(job, 'Measuring', 0, 0.4) },
        parameters,
      );
      const enabled = layers.filter((layer) => layer.enabled !== false);
      const page = nightReportPage({
        title,
        notes,
        inputs: parameters.inputs.map((path) => basename(path)),
        metadata: dataset.metadata,
        night,
        health,
        interference: await interferenceOf(dataset, settings, job),
        occupancy: flagOccupancy(dataset, stageOf(job, 'Counting flags', 0.7, 0.85)),
        counts: countFlagLayers(source, enabled, stageOf(job, 'Counting flags', 0.85, 1)),
      });
      writeFileSync(staged, page);
      return { output, antennas: health.antennas };
    }),
  report: ({ output }) => `Wrote ${output}`,
});
