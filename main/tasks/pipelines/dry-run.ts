import { existsSync, statfsSync } from 'node:fs';
import { dirname, extname, resolve } from 'node:path';
import { glanceAt } from '../../formats/pipeline/file-state.ts';
import { openVisibilities } from '../../formats/visibility-formats.ts';
import type { Job } from '../framework/task.ts';
import type { PipelineGraph, Step } from './graph.ts';
import type { LocalRun } from './run-here.ts';
import { forecast } from './status.ts';
import type { Ending } from './step-request.ts';
import { type RunSummary, summarise } from './summary.ts';

/** The bytes of each kind of product, for a byte of raw data. */
interface Shares {
  visibilities: number;
  gains: number;
  flags: number;
}

const HEADER_BYTES = 30_000;

/** A sample takes a complex value, a count and a flag; a gain takes a value, a flag and a quality. */
function sharesOf({ files, folder }: PipelineGraph): Shares {
  for (const { path } of files.slice(0, 3)) {
    try {
      const dataset = openVisibilities(resolve(folder, path));
      const { rows, channels, polarizations } = dataset.metadata;
      dataset.close();
      const perRow =
        channels.frequency.length / (glanceAt(resolve(folder, path))?.sizeBytes ?? Infinity);
      const samples = rows.timeJd.length * polarizations.length * perRow;
      const antennaCount = new Set([...rows.antenna1, ...rows.antenna2]).size;
      const gains =
        antennaCount * new Set(rows.timeJd).size * Math.min(2, polarizations.length) * perRow;
      return {
        visibilities: Math.max(1, samples * (dataset.precision === 'double' ? 21 : 13)),
        gains: 32 * gains,
        flags: samples,
      };
    } catch {
      // The step that reads it will say what is wrong.
    }
  }
  return { visibilities: 1, gains: 0.1, flags: 0.1 };
}

function shareOf(step: Step, path: string, shares: Shares, nightCount: number): number {
  const extension = extname(path).toLowerCase();
  if (['.calfits', '.calh5'].includes(extension)) return shares.gains;
  if (['.h5', '.hdf5', '.mwaf'].includes(extension))
    return step.parameters.flagType === 'waterfall' ? 0 : shares.flags;
  if (!['.uvh5', '.uvfits', '.uv'].includes(extension)) return 0;
  if (step.task === 'redcal') return path === step.parameters.crosstalk ? 0 : shares.gains;
  return (
    shares.visibilities *
    (step.task === 'lstbin' ? Number(step.parameters.groups ?? 1) / nightCount : 1)
  );
}

/** Goes by the stage's steps that have run, and otherwise by the raw data behind a step. */
function sizeEstimator(graph: PipelineGraph, endings: Map<string, Ending>): (step: Step) => number {
  const raw = new Map(graph.files.map(({ path }) => [path, 0]));
  const behind = new Map<string, number>();
  const measured = new Map<string, { written: number; behind: number }>();
  for (const { id, stage, inputs, file } of graph.steps) {
    const main =
      inputs.find(({ parameter }) => parameter === 'inputs') ??
      inputs.find(({ parameter }) => parameter);
    const own = inputs.filter(
      ({ parameter, branch }) => parameter === main?.parameter && (file === undefined || !branch),
    );
    const sizes = own.map(({ path, step }) =>
      step !== undefined && !raw.has(path)
        ? (behind.get(step) ?? 0)
        : (glanceAt(resolve(graph.folder, path))?.sizeBytes ?? 0),
    );
    behind.set(
      id,
      sizes.reduce((sum, size) => sum + size, 0),
    );
    const ending = endings.get(id);
    if (ending?.state !== 'skipped') continue;
    const sums = measured.get(stage) ?? { written: 0, behind: 0 };
    for (const { sizeBytes } of ending.outputs) sums.written += sizeBytes;
    measured.set(stage, { ...sums, behind: sums.behind + (behind.get(id) ?? 0) });
  }
  let shares: Shares | undefined;
  return (step) => {
    const [bytes, sums] = [behind.get(step.id) ?? 0, measured.get(step.stage)];
    if (sums?.behind) return Math.round((bytes * sums.written) / sums.behind);
    const known = (shares ??= sharesOf(graph));
    const nightCount = step.night === undefined ? Math.max(1, graph.nights.length) : 1;
    return Math.round(
      step.outputs.reduce(
        (sum, path) => sum + HEADER_BYTES + bytes * shareOf(step, path, known, nightCount),
        0,
      ),
    );
  };
}

function freeBytesAt(path: string): number {
  if (!existsSync(path)) return freeBytesAt(dirname(path));
  const { bavail, bsize } = statfsSync(path);
  return bavail * bsize;
}

/** Lists the steps that would run, and the disk that they need. */
export async function dryRun(graph: PipelineGraph, run: LocalRun, job: Job): Promise<RunSummary> {
  const endings = await forecast(graph, run.steps, {
    checkpoint: job.checkpoint,
    wantsIntermediates: run.keepsIntermediates,
  });
  const due = graph.steps.filter(({ id }) => endings.get(id)?.state === 'run');
  const sizeOf = sizeEstimator(graph, endings);
  const steps = due.map((step) => ({
    step: step.id,
    task: step.task,
    reason: endings.get(step.id)?.reason ?? '',
    outputs: step.outputs,
    bytes: sizeOf(step),
  }));
  // An intermediate that only its own night reads is gone before the next night is far along.
  const overAllNights = new Set(
    graph.stages.flatMap(({ per, needs }) => (per === 'all' ? needs : [])),
  );
  const passing = graph.stages.filter(
    ({ name, isIntermediate }) => isIntermediate && !overAllNights.has(name),
  );
  const passingByNight = new Map<string | undefined, number>();
  let [writtenBytes, keptBytes] = [0, 0];
  due.forEach(({ stage, night }, index) => {
    const { bytes } = steps[index];
    writtenBytes += bytes;
    if (run.keepsIntermediates || !passing.some(({ name }) => name === stage)) keptBytes += bytes;
    else passingByNight.set(night, (passingByNight.get(night) ?? 0) + bytes);
  });
  const neededBytes = keptBytes + Math.max(0, ...passingByNight.values());
  const freeBytes = freeBytesAt(
    resolve(graph.folder, due.flatMap(({ outputs }) => outputs).at(0) ?? '.'),
  );
  if (neededBytes > freeBytes) job.warn('The disk has too little room for these steps.');
  return { ...summarise(graph, endings), plan: { steps, writtenBytes, neededBytes, freeBytes } };
}
