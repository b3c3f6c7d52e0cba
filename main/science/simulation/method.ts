import { InputError } from '../errors.ts';
import type { Precision } from '../visibilities/dataset.ts';
import {
  bytesPerSample,
  directCost,
  positionCost,
  type SliceCost,
  sliceCost,
  type Workload,
  workloadOf,
} from './cost.ts';
import { transformCost } from './nufft/cost.ts';
import type { NufftSettings } from './nufft/plan.ts';
import type { Observation } from './observation.ts';
import { nufftPartSize, type PartSize, partSize } from './partition.ts';

export const METHODS = ['auto', 'direct', 'nufft'] as const;

export interface MethodRequest {
  precision: Precision;
  method: (typeof METHODS)[number];
  tolerance?: number;
}

/** How an observation is summed. The threads play no part, so they cannot change a result. */
export interface Schedule {
  /** Absent for the direct sum. */
  nufft?: NufftSettings;
  size: PartSize;
  /** On one core, with half of the sources up. */
  seconds: number;
  /** What a thread takes for its transforms. */
  transformBytes: number;
}

export interface CostEstimate {
  /** Good to a factor of two or so, on a recent desktop processor. */
  seconds: number;
  memoryBytes: number;
  outputBytes: number;
}

/** Well within what each precision promises, since the peak can be below the total flux. */
const DEFAULT_TOLERANCE = { single: 1e-5, double: 1e-9 };

/** The direct sum is exact, so the NUFFT must be this many times as quick. */
const ADVANTAGE = 1.25;

/** One transform may take the memory budget over this. */
const MEMORY_SHARES = 4;

const WRITTEN_SAMPLE = 2e-8;
const WRITTEN_ROW = 3e-7;
const START = 0.3;

const ROW_BYTES = 100;
const SOURCE_BYTES = 110;
const THREAD_BYTES = 50e6;
const FIXED_BYTES = 260e6;

function secondsOf(workload: Workload, size: PartSize, cost: SliceCost): number {
  const { timeJd, channels, baselines, sky } = workload;
  const parts = (baselines.length / size.baselines) * (sky.ra.length / size.sources);
  const positions = (size.sources * positionCost(workload)) / size.channels;
  const slice = cost(size.baselines, size.sources / 2) + positions;
  return timeJd.length * channels.frequency.length * parts * slice;
}

function directSchedule(workload: Workload, precision: Precision, memoryBytes: number): Schedule {
  const size = partSize(workload, precision, memoryBytes);
  const cost = sliceCost(workload, directCost(workload, precision));
  return { size, seconds: secondsOf(workload, size, cost), transformBytes: 0 };
}

function nufftSchedule(
  workload: Workload,
  { precision, tolerance = DEFAULT_TOLERANCE[precision] }: MethodRequest,
  memoryBytes: number,
): Schedule {
  const nufft = { tolerance, mostBytes: memoryBytes / MEMORY_SHARES };
  const transform = transformCost(workload, nufft);
  const cost = sliceCost(workload, (...counts) => transform(...counts).seconds);
  const size = nufftPartSize(workload, precision, memoryBytes, cost);
  const transformBytes = transform(size.baselines, size.sources).bytes;
  return { nufft, size, seconds: secondsOf(workload, size, cost), transformBytes };
}

function tooLarge({ transformBytes }: Schedule, memoryBytes: number): InputError {
  const gigabytes = (bytes: number): number => Number((bytes / 1e9).toPrecision(2));
  // A larger budget also makes larger parts, which take up to half of the share.
  const enough = Math.ceil((2 * MEMORY_SHARES * transformBytes) / 1e9);
  return new InputError(
    `The NUFFT needs ${gigabytes(transformBytes)} GB for baselines of so many wavelengths across ` +
      `this sky, but may take only a quarter of the ${gigabytes(memoryBytes)} GB of memory ` +
      `allowed. Use --method direct, which needs no grid, or --memory ${enough}GB.`,
  );
}

/** The method that was asked for, or for `auto` the quicker of those that fit in memory. */
export function scheduleOf(
  observation: Observation,
  request: MethodRequest,
  memoryBytes: number,
): Schedule {
  const workload = workloadOf(observation);
  const direct = directSchedule(workload, request.precision, memoryBytes);
  if (request.method === 'direct') return direct;
  const nufft = nufftSchedule(workload, request, memoryBytes);
  const fits = nufft.transformBytes <= memoryBytes / MEMORY_SHARES;
  if (request.method === 'auto') {
    return fits && ADVANTAGE * nufft.seconds < direct.seconds ? nufft : direct;
  }
  if (fits) return nufft;
  throw tooLarge(nufft, memoryBytes);
}

/** Of a run by the method that `auto` picks. */
export function estimateCost(
  observation: Observation,
  precision: Precision,
  threads: number,
  memoryBytes: number,
): CostEstimate {
  const { sky, timeJd, channels, baselines, polarizations } = observation;
  const schedule = scheduleOf(observation, { precision, method: 'auto' }, memoryBytes);
  const rows = timeJd.length * baselines.length;
  const samples = rows * channels.frequency.length * polarizations.length;
  const writing = samples * WRITTEN_SAMPLE + rows * WRITTEN_ROW;
  const working = threads * (THREAD_BYTES + schedule.transformBytes);
  return {
    seconds: START + schedule.seconds / threads + writing,
    memoryBytes: FIXED_BYTES + working + rows * ROW_BYTES + sky.ra.length * SOURCE_BYTES,
    outputBytes: samples * bytesPerSample(precision) + rows * ROW_BYTES,
  };
}
