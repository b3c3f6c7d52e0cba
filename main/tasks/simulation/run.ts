import { earthOrientation } from '../../formats/iers/table.ts';
import type { Uvh5Writer } from '../../formats/uvh5/write.ts';
import { bytesPerSample } from '../../science/simulation/cost.ts';
import { type Piece, simulateDirect } from '../../science/simulation/direct.ts';
import {
  integrate,
  type Integration,
  integrationMaker,
} from '../../science/simulation/integration.ts';
import { type MethodRequest, scheduleOf } from '../../science/simulation/method.ts';
import type { Observation } from '../../science/simulation/observation.ts';
import { lengthOf, type Part, partsOf } from '../../science/simulation/partition.ts';
import { pieceMaker } from '../../science/simulation/pieces.ts';
import { subsamplingOf } from '../../science/simulation/smearing.ts';
import { type Laps, lapsDuring } from '../../science/simulation/stopwatch.ts';
import type { ComplexArray, Precision } from '../../science/visibilities/dataset.ts';
import type { Cancellable, Job } from '../framework/task.ts';
import type { Profiler } from './profile.ts';
import { SlabWriter } from './slabs.ts';

interface PieceInput {
  piece: Piece;
  integration?: Integration;
  visibilities: ComplexArray;
  risen: Uint8Array;
}

/** A task that calls {@link runSimulation} lists this among its blocks. */
export function simulatePiece(
  { piece, integration, visibilities, risen }: PieceInput,
  job: Cancellable,
): Laps {
  const checkpoint = (): void => job.checkpoint();
  return lapsDuring(() => {
    if (integration) integrate(piece, integration, visibilities, risen, checkpoint);
    else simulateDirect(piece, visibilities, risen, checkpoint);
  });
}

export interface SimulationRun extends MethodRequest {
  observation: Observation;
  /** Called once the threads have work, which they do while the header is written. */
  openFile: () => Uvh5Writer;
  /** Set to 1 for each source that is ever up. Threads share it. */
  risen: Uint8Array;
  profiler: Profiler;
  progress: (fraction: number) => void;
}

interface Pending {
  part: Part;
  visibilities: ComplexArray;
  done: Promise<Laps>;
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
    sky.ra.length;
  return (lengthOf(times) * lengthOf(baselines) * lengthOf(channels) * lengthOf(sources)) / whole;
}

/**
 * Simulates on the pool. Parts are added up in a fixed order, whichever finishes first.
 *
 * @returns the NUFFT's tolerance, if that was the method
 */
export async function runSimulation(run: SimulationRun, job: Job): Promise<number | undefined> {
  const { observation, precision, risen, profiler } = run;
  const { size, nufft, transformBytes } = scheduleOf(observation, run, job.memoryBytes);
  const samples = size.times * size.baselines * size.channels * observation.polarizations.length;
  const bytes = samples * bytesPerSample(precision);
  const mostPending = Math.max(
    1,
    Math.min(
      PARTS_PER_THREAD * job.threads,
      job.memoryBytes / 4 / bytes,
      Math.floor(job.memoryBytes / 2 / transformBytes),
    ),
  );
  const subsampling = subsamplingOf(observation, earthOrientation());
  const integrationOf = integrationMaker(observation, subsampling, earthOrientation());
  const pieceOf = pieceMaker(observation, earthOrientation());
  const parts = partsOf(observation, size);
  const pending: Pending[] = [];

  function startNext(reused?: ComplexArray): boolean {
    const next = parts.next();
    if (next.done) return false;
    const visibilities = reused ?? sharedSamples(bytes, precision);
    const [piece, integration] = [{ ...pieceOf(next.value), nufft }, integrationOf(next.value)];
    const done = job.compute(simulatePiece, { piece, integration, visibilities, risen });
    // A failure is thrown when its turn comes.
    done.catch(() => undefined);
    pending.push({ part: next.value, visibilities, done });
    return true;
  }

  while (pending.length < mostPending && startNext());
  const slabs = new SlabWriter(observation, size, precision, run.openFile());
  let fraction = 0;
  for (let next = pending.shift(); next; next = pending.shift()) {
    profiler.addLaps(await next.done);
    slabs.add(next.part, next.visibilities);
    startNext(next.visibilities);
    fraction += shareOf(next.part, observation);
    run.progress(Math.min(1, fraction));
  }
  return nufft?.tolerance;
}
