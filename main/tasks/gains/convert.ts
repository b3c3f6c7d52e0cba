import { extname } from 'node:path';
import { z } from 'zod';
import { areGains, gainWriterFor, openGains } from '../../formats/gain-formats.ts';
import { openVisibilities } from '../../formats/visibility-formats.ts';
import { withGainConvention } from '../../science/gains/convention.ts';
import type { GainDataset } from '../../science/gains/dataset.ts';
import { delaysToGains } from '../../science/gains/delays.ts';
import { selectGains } from '../../science/gains/select.ts';
import type { Channels } from '../../science/visibilities/metadata.ts';
import type { Selection } from '../../science/visibilities/selection.ts';
import { inputOption } from '../framework/parameters.ts';
import type { Job } from '../framework/task.ts';
import { counted } from '../framework/wording.ts';
import { type GainSummary, summariseGains } from '../summaries/gains.ts';

/** What `convert` takes for gains alone; spread them into its schema. */
export const gainParameters = {
  gainConvention: z
    .enum(['divide', 'multiply'])
    .optional()
    .describe('gains: invert them, if need be, so that data are treated this way'),
  channelsFrom: inputOption('delays: turn them into gains on the channels of this file').optional(),
  delayConvention: z
    .enum(['minus', 'plus'])
    .optional()
    .describe('delays: the sign in exp(±2πi τν), by default minus'),
  fittedGains: z
    .boolean()
    .optional()
    .describe("FHD calibration: take the smooth fit, not each channel's solution"),
};

type Parameters = z.output<z.ZodObject<typeof gainParameters>> & {
  inputs: string[];
  output: string;
  observation?: string;
};

export interface GainConversion extends GainSummary {
  output: string;
}

function channelsOf(path: string): Channels {
  const dataset = areGains(path) ? openGains(path) : openVisibilities(path);
  dataset.close();
  return dataset.metadata.channels;
}

/** Joins, turns delays into gains, selects, and changes the convention, in that order. */
export function convertGains(
  parameters: Parameters,
  selection: Selection,
  job: Job,
): GainConversion {
  const { inputs, output, observation, channelsFrom, gainConvention } = parameters;
  const write = gainWriterFor(output);
  const source = openGains(inputs, { warn: job.warn, observation, fitted: parameters.fittedGains });
  try {
    for (const path of source.paths) job.addInput(path);
    const temporary = job.output(output);
    let gains: GainDataset = source;
    if (channelsFrom)
      gains = delaysToGains(gains, channelsOf(channelsFrom), parameters.delayConvention);
    gains = selectGains(gains, selection, job.warn);
    if (gainConvention) gains = withGainConvention(gains, gainConvention);
    write(gains, temporary, job.progress, job.warn);
    return { ...summariseGains(extname(output).slice(1).toLowerCase(), gains.metadata), output };
  } finally {
    source.close();
  }
}

export function reportGainConversion(result: GainConversion): string {
  const sizes = [
    counted(result.antennaCount, 'antenna'),
    counted(result.timeCount, 'time'),
    counted(result.channelCount, result.wideBand ? 'band' : 'channel'),
  ];
  return `Wrote ${result.output}: ${result.solution}s for ${sizes.join(', ')} and ${result.jones.join(', ')}.`;
}
