import { basename, extname } from 'node:path';
import { planAxes } from '../../formats/calfits/axes.ts';
import { gainWriterFor } from '../../formats/gain-formats.ts';
import { ignoreWarnings, InputError } from '../../science/errors.ts';
import { countFlags } from '../../science/flagging/plane.ts';
import type { GainDataset } from '../../science/gains/dataset.ts';
import type { GainMetadata } from '../../science/gains/metadata.ts';
import { type Indices, indicesWhere } from '../../science/numerics/indices.ts';
import { rowsPerBlock } from '../../science/visibilities/dataset.ts';
import { type Rows, withHistory } from '../../science/visibilities/metadata.ts';
import { listed } from '../../science/visibilities/selection.ts';
import { stageOf } from '../framework/stages.ts';
import type { Block, Job } from '../framework/task.ts';
import { blaming } from './gain-input.ts';
import type { Model } from './model-input.ts';

/** Starting the pool's threads takes longer than solving this many samples. */
const FEW_SAMPLES = 2 ** 21;

/** The job, but computing on its own thread if the work is small. */
export function sizedFor(job: Job, samples: number): Job {
  if (samples > FEW_SAMPLES) return job;
  const compute = async <Input, Output>(
    block: Block<Input, Output>,
    input: Input,
  ): Promise<Output> => block(input, job);
  return { ...job, threads: 0, compute };
}

/** Gives each lane zeroed memory that the pool shares, and reuses it. */
export function laneMemory(): (lane: number, length: number) => Float64Array {
  const arrays: (Float64Array | undefined)[] = [];
  return (lane, length) => {
    const held = arrays[lane];
    if (held && held.length >= length) return held.subarray(0, length).fill(0);
    return (arrays[lane] = new Float64Array(new SharedArrayBuffer(8 * length)));
  };
}

/** Rows in pieces that are small enough to read at once. */
export function* blocksOfRows(rows: Indices, samplesPerRow: number): Generator<Indices> {
  const step = rowsPerBlock(samplesPerRow);
  for (let start = 0; start < rows.length; start += step) yield rows.subarray(start, start + step);
}

export const projectedLength = ({ uvw }: Rows, row: number): number =>
  Math.sqrt(uvw[3 * row] ** 2 + uvw[3 * row + 1] ** 2);

/** What the cuts in length leave. Autocorrelations are not fitted, but reading around them is slow. */
export function rowsToUse(
  rows: Rows,
  { minBaseline = 0, maxBaseline = Infinity }: { minBaseline?: number; maxBaseline?: number },
): Indices {
  const isAuto = (row: number): boolean => rows.antenna1[row] === rows.antenna2[row];
  const kept = indicesWhere(rows.timeJd.length, (row) => {
    const length = projectedLength(rows, row);
    return isAuto(row) || (length >= minBaseline && length <= maxBaseline);
  });
  if (!kept.every(isAuto)) return kept;
  throw new InputError(
    `there is no cross-correlation from ${minBaseline} to ${maxBaseline} m long to calibrate with.`,
  );
}

export const isCalfits = (output: string): boolean => extname(output).toLowerCase() === '.calfits';

/** Refuses, before any solving, axes that the output's format cannot hold. */
export function requireWritable(metadata: GainMetadata, output: string): void {
  if (isCalfits(output)) blaming([output], () => planAxes(metadata, ignoreWarnings));
}

/** Records the model, and the reference by its place among the gains' antennas. */
export function describedAs(
  gains: GainDataset,
  reference: number,
  { files, calibration }: Pick<Model, 'files' | 'calibration'>,
  done: string,
): GainDataset {
  const { telescope, antennas, provenance } = gains.metadata;
  const skyCatalogue = listed(files.map((path) => basename(path))) || 'no model';
  const metadata: GainMetadata = {
    ...gains.metadata,
    ...calibration,
    style: 'sky',
    referenceAntennaName: telescope.antennas.find(({ number }) => number === antennas[reference])
      ?.name,
    provenance: { ...provenance, skyCatalogue },
  };
  return {
    ...gains,
    metadata: withHistory(metadata, `${done} against ${skyCatalogue} with Fringeworks.`),
  };
}

/** Claims the output at once. `save` fills it, and tells the share flagged. */
export function gainSaver(
  output: string,
  job: Job,
): { temporary: string; save: (gains: GainDataset) => number } {
  const [write, temporary] = [gainWriterFor(output), job.output(output)];
  const save = (gains: GainDataset): number => {
    // A writer may read a piece twice, so each is counted by where it starts.
    const pieces = new Map<string, [flagged: number, all: number]>();
    const read: GainDataset['read'] = (request = {}) => {
      const block = gains.read(request);
      const corner = [request.antennas?.[0], request.channels?.[0]].join();
      if (!pieces.has(corner)) pieces.set(corner, [countFlags(block.flags), block.flags.length]);
      return block;
    };
    write({ ...gains, read }, temporary, stageOf(job, 'Writing', 0.9, 1), job.warn);
    const [flagged, all] = [...pieces.values()].reduce((a, b) => [a[0] + b[0], a[1] + b[1]]);
    return flagged / all;
  };
  return { temporary, save };
}

/** JSON has no NaN. */
export const figure = (value: number | undefined): number | null =>
  value !== undefined && Number.isFinite(value) ? Number(value.toPrecision(6)) : null;
