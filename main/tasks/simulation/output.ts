import { rmSync } from 'node:fs';
import { extname } from 'node:path';
import { scratchBeside } from '../../formats/files/staging.ts';
import { earthOrientation } from '../../formats/iers/table.ts';
import { openUvh5 } from '../../formats/uvh5/read.ts';
import { createUvh5, type SummingUvh5Writer, type Uvh5Writer } from '../../formats/uvh5/write.ts';
import { visibilityWriterFor } from '../../formats/visibility-formats.ts';
import { coverageWarning } from '../../science/astrometry/earth-orientation.ts';
import { InputError } from '../../science/errors.ts';
import { extent } from '../../science/numerics/indices.ts';
import { slowMethodWarning } from '../../science/simulation/method.ts';
import type { Observation } from '../../science/simulation/observation.ts';
import type { SkyChunks } from '../../science/sky/chunks.ts';
import type { SkyModel } from '../../science/sky/sky-model.ts';
import type { VisibilityDataset } from '../../science/visibilities/dataset.ts';
import type { VisibilityMetadata } from '../../science/visibilities/metadata.ts';
import { viewOf } from '../../science/visibilities/view.ts';
import type { Job } from '../framework/task.ts';
import { counted } from '../framework/wording.ts';
import type { Summation } from './parameters.ts';
import { type Profile, type Profiler, reportProfile } from './profile.ts';
import { runSimulation } from './run.ts';

export interface Simulation {
  /** Of one sky. Between them they fill the rows of `metadata`. */
  observations: Observation[];
  /** The whole sky, if theirs is only its first chunk. */
  skyChunks?: SkyChunks;
  metadata: VisibilityMetadata;
  /** What is done to the visibilities before they are written. */
  finish?: (simulated: VisibilityDataset) => VisibilityDataset;
  /** Of a longer simulation, so the sky may be up at other times. */
  isPart?: boolean;
  /** The input to name in messages. */
  origin: string;
  output: string;
  profiler: Profiler;
}

export interface Simulated {
  output: string;
  method: 'direct' | 'nufft';
  /** Of the NUFFT. */
  tolerance?: number;
  precision: Summation['precision'];
  sourceCount: number;
  neverRisenCount: number;
  profile?: Profile;
}

/** Of the progress bar, where the sum is followed by a second pass. */
const SUMMING_SHARE = 0.8;

const rowCountOf = ({ rowCells, timeJd, baselines }: Observation): number =>
  rowCells?.length ?? timeJd.length * baselines.length;

function* everyChunk({ observations, skyChunks }: Simulation): Generator<SkyModel> {
  yield observations[0].sky;
  yield* skyChunks?.later() ?? [];
}

async function sumInto(
  path: string,
  simulation: Simulation,
  summation: Summation,
  share: number,
  job: Job,
): Promise<Pick<Simulated, 'method' | 'tolerance' | 'sourceCount' | 'neverRisenCount'>> {
  const { observations, metadata, profiler, origin, skyChunks } = simulation;
  const sourceCount = skyChunks?.count ?? observations[0].sky.ra.length;
  let file: SummingUvh5Writer | undefined;
  const create = (): SummingUvh5Writer =>
    (file ??= createUvh5(path, metadata, summation.precision));
  const adding: Uvh5Writer = {
    write: (block, row) => create().add(block, row),
    close: () => undefined,
  };
  let tolerance: number | undefined;
  let [done, risenCount] = [0, 0];
  try {
    for (const sky of everyChunk(simulation)) {
      profiler.ended('reading');
      const risen = new Uint8Array(new SharedArrayBuffer(sky.ra.length));
      const openFile = file ? () => adding : create;
      for (const part of observations) {
        const own =
          (share * rowCountOf(part) * risen.length) / metadata.rows.timeJd.length / sourceCount;
        const progress = (fraction: number): void =>
          job.progress(done + own * fraction, 'Simulating');
        const observation = { ...part, sky };
        const run = { ...summation, observation, openFile, risen, profiler, progress };
        tolerance = (await runSimulation(run, job)) ?? tolerance;
        done += own;
      }
      profiler.ended('simulating');
      for (let source = 0; source < risen.length; source++) risenCount += risen[source];
    }
  } finally {
    file?.close();
  }
  profiler.ended('simulating');
  if (risenCount === 0 && simulation.isPart) job.warn('No source is up during this part.');
  if (risenCount > 0 || simulation.isPart) {
    const method = tolerance === undefined ? 'direct' : 'nufft';
    return { method, tolerance, sourceCount, neverRisenCount: sourceCount - risenCount };
  }
  const where = observations[0].steering ? ' and in front of the dishes' : '';
  const cause =
    `no source (of ${sourceCount}) is above the horizon${where} at any of these times, so every ` +
    'visibility would be zero. Check the times, the site and the positions, which are in degrees.';
  throw new InputError(cause, { file: origin });
}

/**
 * The pool fills a UVH5 file in the order that suits it. Any other output is streamed from such a
 * file, which is kept beside it meanwhile.
 */
export async function simulateToFile(
  simulation: Simulation,
  summation: Summation,
  job: Job,
): Promise<Simulated> {
  const { metadata, finish, output, profiler } = simulation;
  const write = visibilityWriterFor(output);
  const path = job.output(output);
  const coverage = coverageWarning(earthOrientation(), ...extent(metadata.rows.timeJd));
  if (coverage) job.warn(coverage);
  const largest = simulation.observations.reduce((a, b) => (rowCountOf(b) > rowCountOf(a) ? b : a));
  const slowness = slowMethodWarning(largest, summation, job.memoryBytes);
  if (slowness) job.warn(slowness);
  const profile = summation.profile ? profiler.profile : undefined;
  const result = { output, precision: summation.precision, profile };
  profiler.ended('reading');
  if (!finish && extname(output).toLowerCase() === '.uvh5') {
    return { ...result, ...(await sumInto(path, simulation, summation, 1, job)) };
  }
  const sums = scratchBeside(path);
  try {
    const counts = await sumInto(sums, simulation, summation, SUMMING_SHARE, job);
    const stored = openUvh5(sums);
    try {
      const simulated = viewOf(stored, metadata);
      const progress = (fraction: number): void =>
        job.progress(SUMMING_SHARE + (1 - SUMMING_SHARE) * fraction, 'Writing');
      write(finish?.(simulated) ?? simulated, path, progress, job.warn);
    } finally {
      stored.close();
    }
    profiler.ended('finishing');
    return { ...result, ...counts };
  } finally {
    rmSync(sums, { force: true });
  }
}

export interface SimulatedShape {
  baselineCount: number;
  timeCount: number;
  channelCount: number;
  polarizations: string[];
}

export const describeShape = (shape: SimulatedShape): string =>
  [
    counted(shape.baselineCount, 'baseline'),
    counted(shape.timeCount, 'time'),
    counted(shape.channelCount, 'channel'),
    counted(shape.polarizations.length, 'polarization'),
  ].join(' × ');

export function reportSimulated(result: Simulated & SimulatedShape, ...notes: string[]): string {
  const hidden = result.neverRisenCount;
  const unseen =
    hidden > 0 ? `, of which ${hidden.toLocaleString('en-US')} never rose above the horizon` : '';
  return [
    `Wrote ${result.output}: ${describeShape(result)}, from ${counted(result.sourceCount, 'source')}${unseen}.`,
    ...(result.tolerance
      ? [`Summed by NUFFT, to ${result.tolerance.toExponential()} of the total apparent flux.`]
      : []),
    ...notes,
    ...(result.profile ? [reportProfile(result.profile)] : []),
  ].join('\n');
}
