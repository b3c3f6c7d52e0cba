import { z } from 'zod';
import { DEGREE, TURN } from '../constants.ts';
import { InputError } from '../errors.ts';
import { seededRandom } from '../numerics/random.ts';
import type { Vector3 } from '../numerics/vectors.ts';

/** Lengths are in metres. */
export type LayoutPattern =
  | { kind: 'hexagon'; side: number; spacing: number }
  | { kind: 'grid'; columns: number; rows: number; spacing: number }
  /** Antenna k of an arm's n stands at radius · (k / n) ^ exponent. The VLA's exponent is 1.716. */
  | { kind: 'y'; perArm: number; radius: number; exponent: number }
  /** Logarithmic arms, each making `turns` turns between the two radii. */
  | {
      kind: 'spiral';
      arms: number;
      perArm: number;
      innerRadius: number;
      radius: number;
      turns: number;
    }
  /** Uniform in a disc, or thinning outwards as a Gaussian of σ = radius / 3. */
  | {
      kind: 'random';
      count: number;
      radius: number;
      separation: number;
      profile: 'uniform' | 'gaussian';
      seed: number;
    };

export const PATTERN_KINDS = ['hexagon', 'grid', 'y', 'spiral', 'random'] as const;

const howMany = (usual: number): z.ZodDefault<z.ZodInt> => z.int().min(1).max(4096).default(usual);
const metres = (usual: number): z.ZodDefault<z.ZodNumber> =>
  z.number().positive().max(1e5).default(usual);

/** What every pattern may ask for, with the usual values. */
export const patternSettings = z.object({
  diameter: z.number().positive().max(1000).default(14).describe('Patterns: of a dish, in metres'),
  side: howMany(4).describe('Hexagon: the antennas along each edge'),
  spacing: metres(14.6).describe('Hexagon and grid: between neighbours, in metres'),
  columns: howMany(6).describe('Grid: the antennas from west to east'),
  rows: howMany(6).describe('Grid: the antennas from south to north'),
  perArm: howMany(9).describe('Y and spiral: the antennas on each arm'),
  radius: metres(600).describe('Y, spiral and random: to the farthest antenna, in metres'),
  exponent: z
    .number()
    .positive()
    .max(10)
    .default(1.716)
    .describe('Y: distance grows as this power'),
  arms: howMany(3).describe('Spiral: how many arms'),
  innerRadius: metres(30).describe('Spiral: to the nearest antenna, in metres'),
  turns: z.number().min(-100).max(100).default(0.5).describe('Spiral: the turns of each arm'),
  count: howMany(64).describe('Random: how many antennas'),
  separation: metres(20).describe('Random: the least distance apart, in metres'),
  profile: z.enum(['uniform', 'gaussian']).default('gaussian').describe('Random: the density'),
  seed: z.int().min(0).default(1).describe('Random: of the random numbers'),
});

type Pattern<Kind> = Extract<LayoutPattern, { kind: Kind }>;

export const MOST_GENERATED_ANTENNAS = 4096;
const TRIES_PER_ANTENNA = 200;

/** Azimuth runs from north through east. */
const atAzimuth = (radius: number, azimuth: number): Vector3 => [
  radius * Math.sin(azimuth),
  radius * Math.cos(azimuth),
  0,
];

function* hexagon({ side, spacing }: Pattern<'hexagon'>): Generator<Vector3> {
  for (let row = 1 - side; row < side; row++) {
    const length = 2 * side - 1 - Math.abs(row);
    for (let place = 0; place < length; place++) {
      yield [(place - (length - 1) / 2) * spacing, row * spacing * Math.sin(60 * DEGREE), 0];
    }
  }
}

function* grid({ columns, rows, spacing }: Pattern<'grid'>): Generator<Vector3> {
  for (let row = 0; row < rows; row++) {
    for (let column = 0; column < columns; column++) {
      yield [(column - (columns - 1) / 2) * spacing, (row - (rows - 1) / 2) * spacing, 0];
    }
  }
}

function* wye({ perArm, radius, exponent }: Pattern<'y'>): Generator<Vector3> {
  for (let arm = 0; arm < 3; arm++) {
    for (let step = 1; step <= perArm; step++)
      yield atAzimuth(radius * (step / perArm) ** exponent, (arm * TURN) / 3);
  }
}

function* spiral({
  arms,
  perArm,
  innerRadius,
  radius,
  turns,
}: Pattern<'spiral'>): Generator<Vector3> {
  for (let arm = 0; arm < arms; arm++) {
    for (let step = 0; step < perArm; step++) {
      const along = step / Math.max(1, perArm - 1);
      yield atAzimuth(
        innerRadius * (radius / innerRadius) ** along,
        TURN * (arm / arms + turns * along),
      );
    }
  }
}

function* scattered({
  count,
  radius,
  separation,
  profile,
  seed,
}: Pattern<'random'>): Generator<Vector3> {
  const random = seededRandom(seed);
  const placed: Vector3[] = [];
  for (let misses = 0; placed.length < count; misses++) {
    if (misses > TRIES_PER_ANTENNA) {
      throw new InputError(
        `Only ${placed.length} of ${count} antennas fit ${separation} m apart within ${radius} m. Give a larger radius or a smaller separation.`,
      );
    }
    const fraction =
      profile === 'uniform'
        ? Math.sqrt(random.uniform())
        : Math.sqrt(-2 * Math.log(1 - random.uniform())) / 3;
    const place = atAzimuth(radius * fraction, TURN * random.uniform());
    const isClear = ([east, north]: Vector3): boolean =>
      (east - place[0]) ** 2 + (north - place[1]) ** 2 >= separation ** 2;
    if (fraction > 1 || !placed.every(isClear)) continue;
    placed.push(place);
    misses = 0;
    yield place;
  }
}

function placesOf(pattern: LayoutPattern): Iterable<Vector3> {
  switch (pattern.kind) {
    case 'hexagon':
      return hexagon(pattern);
    case 'grid':
      return grid(pattern);
    case 'y':
      return wye(pattern);
    case 'spiral':
      return spiral(pattern);
    case 'random':
      return scattered(pattern);
  }
}

/** East, north and up of each antenna, on level ground around the origin. */
export function generateLayout(pattern: LayoutPattern): Vector3[] {
  const places: Vector3[] = [];
  for (const place of placesOf(pattern)) {
    if (!place.every(Number.isFinite))
      throw new InputError('Expected radii and spacings above zero.');
    if (places.push(place) > MOST_GENERATED_ANTENNAS) {
      throw new InputError(
        `This pattern has more than ${MOST_GENERATED_ANTENNAS} antennas. Ask for fewer.`,
      );
    }
  }
  if (places.length < 2)
    throw new InputError(`Expected at least 2 antennas, found ${places.length}.`);
  return places;
}
