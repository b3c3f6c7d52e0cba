import { z } from 'zod';
import { listVisibilities } from '../formats/visibility-formats.ts';
import { InputError } from '../science/errors.ts';
import {
  type FringeFilterSettings,
  fringeLoss,
  zenithFringeRate,
} from '../science/filtering/fringe-filter.ts';
import {
  alignContext,
  requireDriftScan,
  type Track,
  tracksOf,
} from '../science/filtering/tracks.ts';
import { extent } from '../science/numerics/indices.ts';
import { baselineVectorFinder } from '../science/visibilities/conjugate.ts';
import type { VisibilityDataset } from '../science/visibilities/dataset.ts';
import type { VisibilityMetadata } from '../science/visibilities/metadata.ts';
import { recorded } from '../science/visibilities/view.ts';
import { blaming } from './calibration/gain-input.ts';
import { filterTracks, fringeBlock, type TreatedTrack } from './filtering/fringe-tiles.ts';
import { eigenvalueCutoffParameter, otherSources } from './filtering/parameters.ts';
import { spooledSink } from './filtering/sink.ts';
import { inputOptions } from './framework/parameters.ts';
import { stageOf } from './framework/stages.ts';
import { defineTask, type Job } from './framework/task.ts';
import { counted, formatDuration } from './framework/wording.ts';
import {
  fileParameters,
  reportWritten,
  summariseWritten,
  type Written,
} from './visibilities/derive.ts';
import { openInputs, readerParameters } from './visibility-input.ts';

const schema = z.object({
  ...fileParameters,
  context: inputOptions('neighbouring files, which help the fit and are not written').optional(),
  halfWidthMillihertz: z
    .number()
    .min(0)
    .default(0.025)
    .describe('remove fringe rates within this of zero; 0 removes only the mean'),
  eigenvalueCutoff: eigenvalueCutoffParameter(1e-3),
  mostLoss: z
    .number()
    .min(0)
    .max(1)
    .default(0.1)
    .describe(
      'the share of its power that a source at the zenith may lose before its baseline is named',
    ),
  flagLossy: z.boolean().default(false).describe('flag the baselines that lose more than that'),
  ...readerParameters,
});

type Parameters = z.output<typeof schema>;

interface Loss {
  antenna1: number;
  antenna2: number;
  eastMetres: number;
  /** The share of its power that a source at the zenith loses, in the lowest channel. */
  zenithLoss: number;
}

interface FringeResult extends Written {
  /** The longest stretch that was fitted at once, context included. */
  spanSeconds: number;
  sparseCount: number;
  lossyBaselines: Loss[];
}

const isAuto = ({ baseline }: Track): boolean => baseline[0] === baseline[1];

function lossFinder(
  { telescope, channels }: VisibilityMetadata,
  settings: FringeFilterSettings,
): (track: Track) => Loss {
  const [vectorOf, [lowest]] = [baselineVectorFinder(telescope), extent(channels.frequency)];
  return ({ baseline, seconds }) => {
    const [east] = vectorOf(baseline);
    const zenithLoss = fringeLoss(
      seconds,
      zenithFringeRate(east, telescope.site.latitude, lowest),
      settings,
    );
    return { antenna1: baseline[0], antenna2: baseline[1], eastMetres: east, zenithLoss };
  };
}

function warnOfLoss(
  { lossyBaselines, spanSeconds }: FringeResult,
  { mostLoss, flagLossy }: Parameters,
  job: Job,
): void {
  if (lossyBaselines.length === 0) return;
  const [, reach] = extent(lossyBaselines.map(({ eastMetres }) => Math.abs(eastMetres)));
  job.warn(
    `On ${counted(lossyBaselines.length, 'baseline')}, up to ${reach.toFixed(1)} m east-west, the sky turns too slowly over ${formatDuration(spanSeconds)} to be told from cross-talk: ` +
      `a source at the zenith loses over ${Number((100 * mostLoss).toPrecision(3))} % of its power. ` +
      `${flagLossy ? 'They are flagged' : '--flag-lossy flags them'}. More hours of data or --context lose less.`,
  );
}

async function filter(
  data: VisibilityDataset,
  context: VisibilityDataset | undefined,
  parameters: Parameters,
  job: Job,
): Promise<FringeResult> {
  const { inputs, output, halfWidthMillihertz, eigenvalueCutoff, mostLoss, flagLossy } = parameters;
  const settings = { halfWidth: halfWidthMillihertz / 1000, eigenvalueCutoff };
  const all = tracksOf(data.metadata.rows, context?.metadata.rows, 1 / (2 * settings.halfWidth));
  const crosses = all.filter((track) => !isAuto(track));
  const [, spanSeconds] = extent(crosses.map(({ seconds }) => seconds[seconds.length - 1]));
  if (!(spanSeconds > 0)) {
    const found =
      crosses.length === 0
        ? 'only autocorrelations'
        : 'a single time. Give more files, or --context';
    throw new InputError(`expected cross-correlations at several times, found ${found}.`, {
      file: inputs[0],
    });
  }
  const lossOf = lossFinder(data.metadata, settings);
  const lossy = new Map<string, Loss>();
  const tracks = all.map((track): TreatedTrack => {
    job.checkpoint();
    const loss = isAuto(track) ? undefined : blaming(inputs, () => lossOf(track));
    const isLossy = loss && loss.zenithLoss > mostLoss && mostLoss < 1;
    if (isLossy) lossy.set(track.baseline.join(), loss);
    return { ...track, treatment: !loss ? 'copy' : isLossy && flagLossy ? 'flag' : 'filter' };
  });
  const sink = spooledSink(
    output,
    recorded(data, `Removed fringe rates within ${halfWidthMillihertz} mHz of zero`),
    job,
  );
  try {
    const sparseCount = await filterTracks(tracks, { data, context, settings, sink }, job);
    sink.finish(stageOf(job, 'Writing', 0.8, 1));
    const result = {
      ...summariseWritten(output, data),
      spanSeconds,
      sparseCount,
      lossyBaselines: [...lossy.values()],
    };
    warnOfLoss(result, parameters, job);
    return result;
  } finally {
    sink.close();
  }
}

export default defineTask({
  name: 'fringe-filter',
  summary: 'Remove cross-talk from a drift scan: what stands still while the sky turns',
  example: 'fringeworks fringe-filter night/*.uvh5 -o quiet.uvh5',
  parameters: schema,
  blocks: { fringeBlock },
  async run(parameters, job) {
    const data = openInputs(parameters.inputs, parameters, job);
    let context: VisibilityDataset | undefined;
    try {
      requireDriftScan(data.metadata, parameters.inputs[0]);
      const others = parameters.context
        ? otherSources(listVisibilities(parameters.context), data.paths)
        : [];
      if (others.length > 0) {
        context = openInputs(others, parameters, job);
        requireDriftScan(context.metadata, others[0]);
        context = alignContext(context, data.metadata, others[0]);
      }
      return await filter(data, context, parameters, job);
    } finally {
      data.close();
      context?.close();
    }
  },
  report: (result) =>
    [
      `Filtered over ${formatDuration(result.spanSeconds)}: ${counted(result.lossyBaselines.length, 'baseline')} lost much of the sky, and ${counted(result.sparseCount, 'time series', 'time series')} had too few samples.`,
      reportWritten(result),
    ].join('\n'),
});
