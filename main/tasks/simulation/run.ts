import { earthOrientation } from '../../formats/iers/table.ts';
import { createUvh5 } from '../../formats/uvh5/write.ts';
import { bytesPerSample } from '../../science/simulation/cost.ts';
import { type Piece, simulateDirect } from '../../science/simulation/direct.ts';
import type { Observation } from '../../science/simulation/observation.ts';
import { lengthOf, type Part, partSize, partsOf } from '../../science/simulation/partition.ts';
import { pieceMaker } from '../../science/simulation/pieces.ts';
import type { ComplexArray, Precision } from '../../science/visibilities/dataset.ts';
import type { VisibilityMetadata } from '../../science/visibilities/metadata.ts';
import type { Job } from '../framework/task.ts';
import { SlabWriter } from './slabs.ts';

interface PieceInput {
  piece: Piece;
  visibilities: ComplexArray;
  risen: Uint8Array;
}

/** A task that calls {@link runSimulation} lists this among its blocks. */
export function simulatePiece({ piece, visibilities, risen }: PieceInput): void {
  simulateDirect(piece, visibilities, risen);
}

export interface SimulationRun {
  observation: Observation;
  metadata: VisibilityMetadata;
  precision: Precision;
  /** A UVH5 file to make. */
  path: string;
}

interface Pending {
  part: Part;
  visibilities: ComplexArray;
  done: Promise<void>;
}

/** Enough to keep a worker busy while a slab is written. */
const PARTS_PER_THREAD = 3;

function sharedSamples(bytes: number, precision: Precision): ComplexArray {
  const buffer = new SharedArrayBuffer(bytes);
  return precision === 'single' ? new Float32Array(buffer) : new Float64Array(buffer);
}

function shareOf({ times, baselines, channels, sources }: Part, observation: Observation): number {
  const { timeJd, sky } = observation;
  const whole =
    timeJd.length *
    observation.baselines.length *
    observation.channels.frequency.length *
    sky.names.length;
  return (lengthOf(times) * lengthOf(baselines) * lengthOf(channels) * lengthOf(sources)) / whole;
}

/**
 * Simulates on the pool. Parts are added up in a fixed order, whichever finishes first.
 *
 * @returns how many sources were ever above the horizon
 */
export async function runSimulation(run: SimulationRun, job: Job): Promise<number> {
  const { observation, metadata, precision, path } = run;
  const size = partSize(observation, precision, job.memoryBytes);
  const samples = size.times * size.baselines * size.channels * observation.polarizations.length;
  const bytes = samples * bytesPerSample(precision);
  const mostPending = Math.max(
    1,
    Math.min(PARTS_PER_THREAD * job.threads, job.memoryBytes / 4 / bytes),
  );
  const risen = new Uint8Array(new SharedArrayBuffer(observation.sky.names.length));
  const pieceOf = pieceMaker(observation, earthOrientation());
  const parts = partsOf(observation, size);
  const pending: Pending[] = [];

  function startNext(reused?: ComplexArray): boolean {
    const next = parts.next();
    if (next.done) return false;
    const visibilities = reused ?? sharedSamples(bytes, precision);
    const done = job.compute(simulatePiece, { piece: pieceOf(next.value), visibilities, risen });
    // A failure is thrown when its turn comes.
    done.catch(() => undefined);
    pending.push({ part: next.value, visibilities, done });
    return true;
  }

  while (pending.length < mostPending && startNext());
  const file = createUvh5(path, metadata, precision);
  try {
    const slabs = new SlabWriter(observation, size, precision, file);
    let fraction = 0;
    for (let next = pending.shift(); next; next = pending.shift()) {
      await next.done;
      slabs.add(next.part, next.visibilities);
      startNext(next.visibilities);
      fraction += shareOf(next.part, observation);
      job.progress(Math.min(1, fraction), 'Simulating');
    }
  } finally {
    file.close();
  }
  return risen.reduce((count, flag) => count + flag, 0);
}
