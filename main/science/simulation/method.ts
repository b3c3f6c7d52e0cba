import type { EarthOrientationTable } from '../astrometry/earth-orientation.ts';
import { icrsToHorizon, observerAt } from '../astrometry/horizon.ts';
import { InputError } from '../errors.ts';
import { unitVector } from '../numerics/vectors.ts';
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
import { subsamplingOf } from './smearing.ts';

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
  /** On one core and with no smearing, given the share of the sources that are up. */
  seconds: (shareUp: number) => number;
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

/** The other method is suggested if it is this many times as quick, and saves these seconds. */
const NOTABLE_RATIO = 4;
const NOTABLE_SECONDS = 10;

const SAMPLED_SOURCES = 200;
const SAMPLED_TIMES = 5;

/** An estimate has no need of the Earth's wobble. */
const STEADY_EARTH: EarthOrientationTable = {
  firstMjd: 0,
  ut1MinusUtc: Float64Array.of(0),
  poleX: Float64Array.of(0),
  poleY: Float64Array.of(0),
};

function secondsOf(workload: Workload, size: PartSize, cost: SliceCost): Schedule['seconds'] {
  const { timeJd, channels, baselines, sky } = workload;
  const parts = (baselines.length / size.baselines) * (sky.ra.length / size.sources);
  const positions = (size.sources * positionCost(workload)) / size.channels;
  const slices = timeJd.length * channels.frequency.length * parts;
  return (shareUp) => slices * (cost(size.baselines, size.sources * shareUp) + positions);
}

/** The middles of at most so many equal runs. */
function samplesOf(length: number, most: number): number[] {
  const count = Math.min(length, most);
  return Array.from({ length: count }, (_, at) => Math.floor(((at + 0.5) * length) / count));
}

function shareUpOf({ sky, timeJd, telescope, steering }: Observation): number {
  if (steering?.ignoresHorizon) return 1;
  const icrs = Float64Array.from(
    samplesOf(sky.ra.length, SAMPLED_SOURCES).flatMap((at) => unitVector(sky.ra[at], sky.dec[at])),
  );
  const heights = samplesOf(timeJd.length, SAMPLED_TIMES).flatMap((time) => {
    const observer = observerAt(telescope.site, timeJd[time], STEADY_EARTH);
    return [...icrsToHorizon(observer, icrs)].filter((_, at) => at % 3 === 2);
  });
  return heights.filter((height) => height > 0).length / heights.length;
}

/** On one core, for the sources that are up, with one simulation for each node of the smearing. */
function summingSeconds(observation: Observation, { seconds }: Schedule): number {
  const { times, frequencies } = subsamplingOf(observation, STEADY_EARTH);
  return times * frequencies * seconds(shareUpOf(observation));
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
    return fits && ADVANTAGE * nufft.seconds(1 / 2) < direct.seconds(1 / 2) ? nufft : direct;
  }
  if (fits) return nufft;
  throw tooLarge(nufft, memoryBytes);
}

/** What to tell someone who asked for a method that is far slower than the other. */
export function slowMethodWarning(
  observation: Observation,
  request: MethodRequest,
  memoryBytes: number,
): string | undefined {
  if (request.method === 'auto') return undefined;
  const asked = summingSeconds(observation, scheduleOf(observation, request, memoryBytes));
  if (asked < NOTABLE_SECONDS) return undefined;
  const best = scheduleOf(observation, { ...request, method: 'auto' }, memoryBytes);
  const least = summingSeconds(observation, best);
  if (asked < NOTABLE_RATIO * least || asked - least < NOTABLE_SECONDS) return undefined;
  const rough = (value: number): string => Number(value.toPrecision(2)).toLocaleString('en-US');
  return (
    `--method ${request.method} is estimated to take ${rough(asked)} s of processor time here, and ` +
    `--method ${best.nufft ? 'nufft' : 'direct'} only ${rough(least)} s. Leave --method out to get the quicker.`
  );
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
    seconds: START + summingSeconds(observation, schedule) / threads + writing,
    memoryBytes: FIXED_BYTES + working + rows * ROW_BYTES + sky.ra.length * SOURCE_BYTES,
    outputBytes: samples * bytesPerSample(precision) + rows * ROW_BYTES,
  };
}
