import { z } from 'zod';
import {
  delayBandsOf,
  delayFilter,
  type DelayTally,
  type DelayWork,
} from '../science/filtering/delay-filter.ts';
import { inpaint } from '../science/filtering/samples.ts';
import { channelGrid } from '../science/filtering/smooth-part.ts';
import { windowRanges } from '../science/flagging/plane.ts';
import { extent, range } from '../science/numerics/indices.ts';
import { describeRow } from '../science/visibilities/axes.ts';
import { rowsPerBlock, shapeOf, type VisibilityDataset } from '../science/visibilities/dataset.ts';
import { recorded } from '../science/visibilities/view.ts';
import { blaming } from './calibration/gain-input.ts';
import {
  cleanParameters,
  eigenvalueCutoffParameter,
  taperAlphaParameter,
} from './filtering/parameters.ts';
import { onPool } from './filtering/pool.ts';
import { rowSink, type Sink } from './filtering/sink.ts';
import { knownFlagParameters, usingFlaggedInputs } from './flagging/known-flags.ts';
import { outputOption } from './framework/parameters.ts';
import { stageOf } from './framework/stages.ts';
import { type Block, defineTask, type Job } from './framework/task.ts';
import { counted, span } from './framework/wording.ts';
import { fileParameters, reportWritten, summariseWritten } from './visibilities/derive.ts';

const schema = z.object({
  ...fileParameters,
  model: outputOption('also write the smooth part that was removed').optional(),
  inpainted: outputOption(
    'also write the data with their gaps filled from the smooth part',
  ).optional(),
  method: z.enum(['clean', 'dpss']).default('clean').describe('how the smooth part is found'),
  horizon: z
    .number()
    .min(0)
    .max(1000)
    .default(1)
    .describe("the share of each baseline's horizon delay to filter"),
  standoffNs: z.number().min(0).default(15).describe('nanoseconds to filter beyond the horizon'),
  minDelayNs: z
    .number()
    .min(0)
    .default(0)
    .describe('nanoseconds to filter on even the shortest baseline'),
  ...cleanParameters,
  taperAlpha: taperAlphaParameter(0.5),
  flagUnconverged: z
    .boolean()
    .default(false)
    .describe('clean: flag the spectra that did not converge'),
  eigenvalueCutoff: eigenvalueCutoffParameter(1e-9),
  ...knownFlagParameters,
});

type Parameters = z.output<typeof schema>;
type Product = 'output' | 'model' | 'inpainted';

const PRODUCTS = { output: 'Removed', model: 'Kept only', inpainted: 'Filled gaps from' };
/** As read, as shared, and the model. */
const BYTES_PER_SAMPLE = 64;
/** The share of spectra with sky left at the band's ends that is more than chance. */
const MANY_EDGES = 0.05;
const MOST_LISTED = 20;

const delayBlock: Block<DelayWork, DelayTally> = (work, job) =>
  delayFilter(work, () => job.checkpoint());

async function filterInto(
  sinks: Partial<Record<Product, Sink>>,
  dataset: VisibilityDataset,
  settings: Parameters,
  job: Job,
): Promise<DelayTally & { halfWidthRangeNs: number[] }> {
  const { metadata, precision } = dataset;
  const { rowCount, channelCount, polarizationCount } = shapeOf(metadata);
  const [perRow, bands] = [channelCount * polarizationCount, delayBandsOf(metadata, settings)];
  const step = rowsPerBlock(perRow);
  const firstRows = [...range(0, Math.ceil(rowCount / step))].map((block) => block * step);
  const counts = { modelled: 0, unconverged: 0, sparse: 0, unresolved: 0 };
  let unconvergedRows: number[] = [];
  let edgeCount = 0;
  const load = { bytesPerItem: BYTES_PER_SAMPLE * step * perRow, sampleCount: rowCount * perRow };
  await onPool(firstRows, load, job, stageOf(job, 'Filtering', 0, 0.95), async (first, lane) => {
    const end = Math.min(first + step, rowCount);
    const block = dataset.read({ rows: range(first, end) });
    const samples = lane.samples('data', block.flags.length, precision);
    samples.data.set(block.data);
    samples.flags.set(block.flags);
    const model =
      (sinks.model ?? sinks.inpainted) && lane.samples('model', block.flags.length, precision);
    const tally = await lane.compute(delayBlock, {
      samples,
      model,
      centres: bands.centres.slice(first, end),
      halfWidths: bands.halfWidths.slice(first, end),
      channels: metadata.channels,
      polarizationCount,
      settings,
    });
    for (const outcome of Object.keys(counts) as (keyof typeof counts)[])
      counts[outcome] += tally.counts[outcome];
    edgeCount += tally.edgeCount;
    const failed = new Set([
      ...unconvergedRows,
      ...tally.unconvergedRows.map((row) => first + row),
    ]);
    unconvergedRows = [...failed].sort((a, b) => a - b).slice(0, MOST_LISTED);
    sinks.output?.put({ ...block, ...samples }, first);
    if (!model) return;
    sinks.model?.put({ ...block, ...model }, first);
    inpaint(block, model);
    sinks.inpainted?.put(block, first);
  });
  return {
    counts,
    unconvergedRows,
    edgeCount,
    halfWidthRangeNs: extent(bands.halfWidths).map((width) => 1e9 * width),
  };
}

const spectra = (count: number): string => counted(count, 'spectrum', 'spectra');

function warnOf(
  { counts, edgeCount }: DelayTally,
  unconverged: string[],
  parameters: Parameters,
  job: Job,
): void {
  if (counts.unconverged > 0) {
    const fate = parameters.flagUnconverged
      ? 'They are flagged'
      : 'They keep their best fit; --flag-unconverged flags them';
    job.warn(
      `CLEAN did not converge in ${counted(parameters.maxIterations, 'step')} on ${spectra(counts.unconverged)}, the first on ${unconverged[0]}. ${fate}. Raise --max-iterations, or use --method dpss.`,
    );
  }
  if (edgeCount > MANY_EDGES * (counts.modelled + counts.unconverged)) {
    job.warn(
      `In ${spectra(edgeCount)} far more is left at the ends of the band than in its middle, since CLEAN's window gives the ends no weight. Use --method dpss, or keep to the middle of the band.`,
    );
  }
  if (counts.unresolved > 0) {
    job.warn(
      `In ${spectra(counts.unresolved)} the channels are too few or too wide to hold any delay beyond the filter, so nothing is left and they are flagged.`,
    );
  } else if (counts.modelled + counts.unconverged === 0) {
    job.warn('No spectrum has enough unflagged channels to filter, so the output is all flagged.');
  }
}

export default defineTask({
  name: 'delay-filter',
  summary: 'Remove the smooth part of each spectrum: the delays within the horizon',
  example: 'fringeworks delay-filter calibrated.uvh5 -o filtered.uvh5',
  parameters: schema,
  blocks: { delayBlock },
  run: (parameters, job) =>
    usingFlaggedInputs(parameters, job, async ({ dataset }) => {
      const { method, horizon, standoffNs, output } = parameters;
      const { channels, rows } = dataset.metadata;
      for (const window of method === 'clean' ? windowRanges(channels.windowId) : []) {
        blaming(parameters.inputs, () => channelGrid(channels.frequency.subarray(...window)));
      }
      const sinks: Partial<Record<Product, Sink>> = {};
      try {
        for (const product of Object.keys(PRODUCTS) as Product[]) {
          const done = `${PRODUCTS[product]} the delays within ${horizon} × horizon + ${standoffNs} ns, by ${method},`;
          const path = parameters[product];
          if (path) sinks[product] = rowSink(path, recorded(dataset, done), job);
        }
        const tally = await filterInto(sinks, dataset, parameters, job);
        const unconverged = tally.unconvergedRows.map((row) => describeRow(rows, row));
        warnOf(tally, unconverged, parameters, job);
        for (const sink of Object.values(sinks)) sink.finish(stageOf(job, 'Writing', 0.95, 1));
        return {
          ...summariseWritten(output, dataset),
          method,
          halfWidthRangeNs: tally.halfWidthRangeNs,
          spectrumCount: Object.values(tally.counts).reduce((sum, count) => sum + count),
          unconvergedCount: tally.counts.unconverged,
          sparseCount: tally.counts.sparse,
          unresolvedCount: tally.counts.unresolved,
          edgeResidualCount: tally.edgeCount,
          unconverged,
        };
      } finally {
        for (const sink of Object.values(sinks)) sink.close();
      }
    }),
  report: (result) =>
    [
      `Removed delays within ±${span(result.halfWidthRangeNs, (ns) => ns.toFixed(0))} ns from ${spectra(result.spectrumCount)}: ` +
        `${result.unconvergedCount} did not converge, and ${result.sparseCount + result.unresolvedCount} had too few channels and are flagged.`,
      reportWritten(result),
    ].join('\n'),
});
