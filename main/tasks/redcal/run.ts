import { writeFileSync } from 'node:fs';
import { extname } from 'node:path';
import { returnFreedMemory } from '../../../native/memory.ts';
import { planAxes } from '../../formats/calfits/axes.ts';
import { scratchBeside } from '../../formats/files/staging.ts';
import { gainWriterFor } from '../../formats/gain-formats.ts';
import { visibilityWriterFor } from '../../formats/visibility-formats.ts';
import { frequencyGrid } from '../../science/calibration/redundant/frequency-grid.ts';
import { redundantLayout } from '../../science/calibration/redundant/layout.ts';
import { SOLUTION } from '../../science/calibration/redundant/omnical.ts';
import { ignoreWarnings, type Warn } from '../../science/errors.ts';
import type { GainMetadata } from '../../science/gains/metadata.ts';
import {
  type ProgressCallback,
  shapeOf,
  type VisibilityDataset,
} from '../../science/visibilities/dataset.ts';
import { withHistory } from '../../science/visibilities/metadata.ts';
import { blaming } from '../calibration/gain-input.ts';
import type { Job } from '../framework/task.ts';
import { firstcalDataset, gainMetadataOf, omnicalDataset } from './gain-outputs.ts';
import { warningsOf } from './report.ts';
import { type RedcalResult, resultOf } from './result.ts';
import { type JudgedFeed, planFeeds, solveInRounds } from './rounds.ts';
import type { SolverSettings } from './settings.ts';
import type { Solve } from './solving.ts';
import { spectrumStore } from './store.ts';
import { crosstalkEstimate, uniqueBaselines } from './visibility-outputs.ts';

export interface RedcalRequest extends SolverSettings {
  inputs: string[];
  output: string;
  firstcal?: string;
  visibilities?: string;
  crosstalk?: string;
  metrics?: string;
}

/** Fewer samples are solved sooner than the pool's threads would start. */
const FEWEST_FOR_POOL = 2 ** 19;

type Writer<Dataset> = (
  dataset: Dataset,
  path: string,
  progress: ProgressCallback,
  warn: Warn,
) => void;

interface Claim<Dataset> {
  scratch: string;
  write(dataset: Dataset): void;
}

function claim<Dataset>(
  name: string,
  writerFor: (name: string) => Writer<Dataset>,
  job: Job,
): Claim<Dataset> {
  const writer = writerFor(name);
  const path = job.output(name);
  return {
    scratch: scratchBeside(path),
    write: (dataset) => writer(dataset, path, (done) => job.progress(done, 'Writing'), job.warn),
  };
}

function jobFor({ metadata }: VisibilityDataset, feeds: JudgedFeed[], job: Job): Job {
  const { rowCount, channelCount } = shapeOf(metadata);
  if (rowCount * channelCount * feeds.length >= FEWEST_FOR_POOL) return job;
  return { ...job, compute: async (block, input) => block(input, job) };
}

function described(metadata: GainMetadata, stage: string, result: RedcalResult): GainMetadata {
  const left = result.polarizations.flatMap(({ polarization, antennas }) =>
    antennas
      .filter(({ status }) => status !== 'solved')
      .map(({ antenna, status }) => `${antenna}${polarization[0]} (${status})`),
  );
  const without = left.length > 0 ? ` Without ${left.join(', ')}.` : '';
  return withHistory(
    metadata,
    `Redundant calibration (${stage}) with Fringeworks. Noise estimate: ${result.noise}.${without}`,
  );
}

export async function runRedcal(
  dataset: VisibilityDataset,
  request: RedcalRequest,
  job: Job,
): Promise<RedcalResult> {
  const output = claim(request.output, gainWriterFor, job);
  const firstcal = request.firstcal && claim(request.firstcal, gainWriterFor, job);
  const [unique, crosstalk] = [request.visibilities, request.crosstalk].map((name) =>
    name ? claim(name, visibilityWriterFor, job) : undefined,
  );
  const metrics = request.metrics && job.output(request.metrics);

  const layout = blaming(request.inputs, () =>
    redundantLayout(dataset.metadata, request.tolerance),
  );
  const feeds = blaming(request.inputs, () =>
    planFeeds(dataset.metadata, layout, request, job.warn),
  );
  const metadata = gainMetadataOf(dataset.metadata, layout, feeds);
  // Axes that calfits cannot hold are refused now, and not after the solve.
  for (const name of [request.output, request.firstcal ?? ''])
    if (extname(name).toLowerCase() === '.calfits')
      blaming([name], () => planAxes(metadata, ignoreWarnings));

  const { antennaCount, starts, groupOf } = layout.graph;
  const channelCount = metadata.channels.frequency.length;
  if (crosstalk)
    for (const feed of feeds) feed.residuals = new Float64Array(3 * channelCount * groupOf.length);
  const shape = { timeCount: layout.timeJd.length, polarizationCount: feeds.length, channelCount };
  const solve: Solve = {
    dataset,
    layout,
    grid: frequencyGrid(metadata.channels.frequency),
    settings: request,
    gains: spectrumStore(
      { ...shape, itemCount: antennaCount + 1, partCount: SOLUTION.length },
      output.scratch,
    ),
    job: jobFor(dataset, feeds, job),
  };
  try {
    solve.visibilities =
      unique &&
      spectrumStore({ ...shape, itemCount: starts.length - 1, partCount: 3 }, unique.scratch);
    await solveInRounds(solve, feeds);
    if (solve.job === job) returnFreedMemory();
    const result = resultOf(solve, feeds, request);
    for (const warning of warningsOf(result)) job.warn(warning);
    output.write(omnicalDataset(described(metadata, 'firstcal and omnical', result), solve.gains));
    if (firstcal) firstcal.write(firstcalDataset(described(metadata, 'firstcal', result), feeds));
    if (solve.visibilities) unique?.write(uniqueBaselines(solve, feeds, solve.visibilities));
    crosstalk?.write(crosstalkEstimate(solve, feeds));
    if (metrics) {
      const full = resultOf(solve, feeds, { ...request, withSeries: true });
      writeFileSync(metrics, `${JSON.stringify({ ...full, timeJd: [...layout.timeJd] })}\n`);
    }
    return result;
  } finally {
    solve.gains.close();
    solve.visibilities?.close();
  }
}
