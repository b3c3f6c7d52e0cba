import { ARCSECOND, SPEED_OF_LIGHT } from '../../science/constants.ts';
import { InputError } from '../../science/errors.ts';
import { longestKept } from '../../science/imaging/weights.ts';
import { firstPassing } from '../../science/numerics/bisection.ts';
import { extent, type Indices } from '../../science/numerics/indices.ts';
import type { VisibilityMetadata } from '../../science/visibilities/metadata.ts';
import type { Job } from '../framework/task.ts';
import { formatBytes } from '../framework/wording.ts';
import { laneBytes } from './gridder.ts';
import { gridSettingsOf, type ImageParameters, weightRulesOf } from './parameters.ts';

/** Two figures, rounded so that a suggested setting stays on the right side of its limit. */
export function rounded(value: number, round: (value: number) => number): number {
  const unit = 10 ** (Math.floor(Math.log10(value)) - 1);
  return Number((round(value / unit) * unit).toPrecision(2));
}

/** Pixels are counted in 32 bits. */
const LARGEST_SIZE = 32_768;

/** With fewer samples at once, the time would all go in FFTs. */
const LEAST_SAMPLES = 2 ** 16;

/** A dirty image gains little from larger batches. CLEAN gains from holding all the data. */
const MOST_SAMPLES = { dirty: 2 ** 25, clean: 2 ** 29 };

/** Its value, its weight and at most one piece of the index. */
const SAMPLE_BYTES = 24;
const ROW_BYTES = 24;

function imageBytes(given: ImageParameters): number {
  const { clean, primaryBeam, dirtyBeam, weight } = given;
  const copies =
    (clean > 0 ? 8 : dirtyBeam ? 2 : 1) + (primaryBeam ? 1 : 0) + (weight === 'natural' ? 0 : 2);
  return 4 * copies * given.size ** 2;
}

const leastBytes = (given: ImageParameters): number =>
  imageBytes(given) + laneBytes(gridSettingsOf(given)) + LEAST_SAMPLES * (SAMPLE_BYTES + ROW_BYTES);

export function requireRoom(given: ImageParameters, { memoryBytes }: Job): void {
  const fits = (size: number): boolean =>
    size <= LARGEST_SIZE && leastBytes({ ...given, size }) <= memoryBytes;
  if (fits(given.size)) return;
  const size = 16 * firstPassing(LARGEST_SIZE / 16, (step) => !fits(16 * (step + 1)));
  const smaller = size > 0 ? [`--size ${size}`] : [];
  if (given.size > LARGEST_SIZE) {
    throw new InputError(
      `An image of ${given.size}² pixels is too large for memory: it alone takes ${formatBytes(4 * given.size ** 2)}, ` +
        `and no side may pass ${LARGEST_SIZE}. Give --size ${size || 16}.`,
    );
  }
  const needed = rounded(leastBytes(given), Math.ceil);
  const remedies = [...smaller, `--memory ${formatBytes(needed).replace(' ', '')}`];
  throw new InputError(
    `An image of ${given.size}² pixels is too large for memory: making it takes ${formatBytes(needed)}, ` +
      `and the budget is ${formatBytes(memoryBytes)}. Give ${remedies.join(', or ')}.`,
  );
}

export interface Budget {
  laneCount: number;
  batchRows: number;
  /** For keeping what has been read, where several planes need it. */
  cacheBytes: number;
}

export function budgetOf(given: ImageParameters, channelCount: number, job: Job): Budget {
  const settings = gridSettingsOf(given);
  const [room, lane] = [job.memoryBytes - imageBytes(given), laneBytes(settings)];
  const mostLanes = settings.correctsW ? job.threads : 1;
  const laneCount = Math.max(1, Math.min(mostLanes, Math.floor((0.75 * room) / lane)));
  const spare = room - laneCount * lane;
  const most = given.clean > 0 ? MOST_SAMPLES.clean : MOST_SAMPLES.dirty;
  const rows = Math.min(
    (0.75 * spare) / (SAMPLE_BYTES * channelCount + ROW_BYTES),
    most / channelCount,
  );
  return {
    laneCount,
    batchRows: Math.max(1, Math.floor(rows)),
    cacheBytes: Math.min(spare / 4, 4e8),
  };
}

/** The shortest and longest of some rows, flagged or not, in wavelengths. */
export function spacingsOf(
  { rows: { uvw }, channels }: VisibilityMetadata,
  rows: Indices,
): [number, number] {
  const lengths = new Float64Array(rows.length).map((_, at) =>
    Math.sqrt(uvw[3 * rows[at]] ** 2 + uvw[3 * rows[at] + 1] ** 2),
  );
  const [[shortest, longest], [low, high]] = [extent(lengths), extent(channels.frequency)];
  return [(shortest * low) / SPEED_OF_LIGHT, (longest * high) / SPEED_OF_LIGHT];
}

export function undersampled(given: ImageParameters, reach: number, longest: number): InputError {
  const fringe = 1 / Math.min(longest, longestKept(weightRulesOf(given))) / ARCSECOND;
  const uvMax = rounded(0.5 / (given.cell * ARCSECOND), Math.floor);
  return new InputError(
    `a cell of ${given.cell}″ undersamples the beam: spacings reach ${Math.round(reach)} wavelengths along u or v, ` +
      `whose fringes of ${Number((1 / reach / ARCSECOND).toPrecision(3))}″ need at least two pixels. ` +
      `Give --cell ${rounded(fringe / 3, Math.floor)}, or drop the long baselines with --uv-max ${uvMax}.`,
    { file: given.inputs[0] },
  );
}

export function requireSpacings(
  given: ImageParameters,
  [shortest, longest]: [number, number],
): void {
  const rules = weightRulesOf(given);
  if (longest > 0 && (rules.uvMin ?? 0) <= longest && longestKept(rules) >= shortest) return;
  const cause =
    longest > 0
      ? `no spacing is left by --uv-min, --uv-max and --taper: the data run from ${shortest.toPrecision(3)} to ${longest.toPrecision(3)} wavelengths. Widen the limits, or leave them out.`
      : 'every u and v is zero, so there is nothing to image. "fringeworks phase" works them out from the antennas.';
  throw new InputError(cause, { file: given.inputs[0] });
}

export function nothingToImage(given: ImageParameters): InputError {
  const within = (given.uvMin ?? given.uvMax ?? given.taper) ? ' within the limits on spacing' : '';
  const cause = given.ignoreFlags
    ? `no cross-correlation${within} is a finite number, so there is nothing to image. Give other data.`
    : `every cross-correlation${within} is flagged or has no weight, so there is nothing to image. Select other data, or give --ignore-flags to image these all the same.`;
  return new InputError(cause, { file: given.inputs[0] });
}
