import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { simulation } from '../../../../native/simulation.ts';
import { TURN } from '../../constants.ts';
import { CancelledError } from '../../errors.ts';
import { type Random, seededRandom } from '../../numerics/random.ts';
import { unitVector, type Vector3 } from '../../numerics/vectors.ts';
import { pairVectors } from '../pairs.ts';
import { framesOf } from './frames.ts';
import { NufftSum } from './sum.ts';

const WAVELENGTH = 2;

type Placing = (random: Random, index: number) => Vector3;

function onSlope(east: number, north: number): Vector3 {
  return [east, north, 0.2 * east - 0.1 * north];
}

const ARRAYS = {
  level: (random) => [15 * random.normal(), 6 * random.normal(), 3],
  tilted: (random) => onSlope(12 * random.normal(), 12 * random.normal()),
  uneven: (random) => [12 * random.normal(), 12 * random.normal(), 0.1 * random.normal()],
  hilly: (random) => [6 * random.normal(), 6 * random.normal(), 3 * random.normal()],
  gridded: (_, index) => onSlope(14.6 * ((index % 3) + (index >> 2) / 2), 12.6 * (index >> 2)),
  'nearly gridded': (random, index) => [
    7 * (index % 3) + 1e-5 * random.normal(),
    9 * (index >> 2),
    0,
  ],
  'evenly spaced linear': (_, index) => [3 * index, 4 * index, 0],
  vertical: (random) => [0, 0, 20 * random.normal()],
} satisfies Record<string, Placing>;

const SKIES: Placing[] = [
  (random) => unitVector(TURN * random.uniform(), Math.asin(random.uniform())),
  (random) => unitVector(TURN * random.uniform(), 1e-9),
  (random) => unitVector(1 + 0.02 * random.normal(), 0.7 + 0.02 * random.normal()),
];

const many = (count: number, placing: Placing, random: Random) =>
  Float64Array.from(Array.from({ length: count }, (_, index) => placing(random, index)).flat());

const noise = (length: number, random: Random) =>
  Float64Array.from({ length }, () => random.normal());

function everyPair(antennas: number) {
  const both = (_: unknown, pair: number) => [pair % antennas, Math.floor(pair / antennas)];
  return Int32Array.from(Array.from({ length: antennas ** 2 }, both).flat());
}

function nufftSum(positions: Float64Array, pairs: Int32Array, tolerance: number) {
  return new NufftSum(positions, pairs, { tolerance, mostBytes: 1e9 }, () => undefined);
}

function largestGap(found: Float64Array, expected: Float64Array) {
  let worst = 0;
  for (let at = 0; at < found.length; at += 2) {
    worst = Math.max(worst, Math.hypot(found[at] - expected[at], found[at + 1] - expected[at + 1]));
  }
  return worst;
}

const anyCase = fc.record({
  seed: fc.nat(),
  sky: fc.constantFrom(...SKIES),
  sources: fc.constantFrom(1, 2, 5, 300),
  tolerance: fc.constantFrom(1e-2, 1e-3, 1e-4, 1e-5, 1e-7, 1e-10),
});

describe.each(Object.entries(ARRAYS))('on a %s array', (_, placing: Placing) => {
  test('real weights sum as they do directly, within the tolerance of their total', () => {
    const anyPairs = fc.constantFrom(everyPair(9), Int32Array.of(7, 2), Int32Array.of(4, 4));
    fc.assert(
      fc.property(anyCase, anyPairs, fc.constantFrom(1, 3, 4), (given, pairs, count) => {
        const random = seededRandom(given.seed);
        const positions = many(9, placing, random);
        const directions = many(given.sources, given.sky, random);
        // A high power lets one source outshine the rest, whose errors would cancel its own.
        const power = given.seed % 2 === 0 ? 1 : 31;
        const weights = noise(count * given.sources, random).map((weight) => weight ** power);
        const [found, expected] = [
          nufftSum(positions, pairs, given.tolerance),
          new (simulation().DirectSum)(positions, pairs, true),
        ].map((sum) => {
          const sums = new Float64Array(count * pairs.length).fill(NaN);
          sum.weighted(directions, WAVELENGTH, weights, count, sums);
          return sums;
        });
        const totals = new Array<number>(count).fill(0);
        weights.forEach((weight, at) => (totals[at % count] += Math.abs(weight)));
        expect(largestGap(found, expected)).toBeLessThan(given.tolerance * Math.max(...totals));
      }),
      { numRuns: 20 },
    );
  });
});

test('three complex beams, paired either way round, sum as they do directly', () => {
  fc.assert(
    fc.property(anyCase, ({ seed, sky, sources, tolerance }) => {
      const random = seededRandom(seed);
      const [positions, pairs] = [many(5, ARRAYS.uneven, random), everyPair(5)];
      const directions = many(sources, sky, random);
      const jones = noise(3 * 8 * sources, random);
      const [found, expected] = [
        nufftSum(positions, pairs, tolerance),
        new (simulation().DirectSum)(positions, pairs, true),
      ].map((sum) => {
        const sums = new Float64Array(4 * pairs.length);
        sum.withJones(directions, WAVELENGTH, Int32Array.of(2, 0, 1, 0, 2), jones, jones, sums);
        return sums;
      });
      const flux = jones.reduce((total, part) => total + part * part, 0) / 3;
      expect(largestGap(found, expected)).toBeLessThan(tolerance * flux);
    }),
    { numRuns: 8 },
  );
});

test('an evenly bright hemisphere gives sinc(2πb/λ) on level baselines', () => {
  const count = 100_000;
  const goldenAngle = Math.PI * (3 - Math.sqrt(5));
  const spiral: Placing = (_, index) =>
    unitVector(goldenAngle * index, Math.asin((index + 0.5) / count));
  const random = seededRandom(1);
  const positions = many(6, (own) => [own.normal(), own.normal(), 0], random);
  const pairs = everyPair(6);
  const [found, weights] = [
    new Float64Array(pairs.length),
    new Float64Array(count).fill(1 / count),
  ];
  nufftSum(positions, pairs, 1e-5).weighted(
    many(count, spiral, random),
    WAVELENGTH,
    weights,
    1,
    found,
  );
  const vectors = pairVectors(positions, pairs);
  const expected = found.map((_, at) => {
    const angle = (TURN * Math.hypot(vectors[1.5 * at], vectors[1.5 * at + 1])) / WAVELENGTH;
    return at % 2 === 1 ? 0 : angle === 0 ? 1 : Math.sin(angle) / angle;
  });
  expect(largestGap(found, expected)).toBeLessThan(5e-5);
});

test('a slope is flat in its own frame, and only a grid is a lattice', () => {
  const framesFor = (placing: Placing) =>
    framesOf(pairVectors(many(9, placing, seededRandom(1)), everyPair(9)));
  expect(framesFor(ARRAYS.tilted)).toHaveLength(1);
  expect(framesFor(ARRAYS.tilted)[0].reach[2]).toBeLessThan(1e-12);
  expect(framesFor(ARRAYS.gridded)[1].misfit).toBeLessThan(1e-12);
  expect(framesFor(ARRAYS['evenly spaced linear'])[1].reach).toEqual([8, 0, 0]);
});

test('a cancelled sum stops', () => {
  const random = seededRandom(1);
  const cancel = () => {
    throw new CancelledError();
  };
  const settings = { tolerance: 1e-4, mostBytes: 1e9 };
  const sum = new NufftSum(many(3, ARRAYS.level, random), everyPair(3), settings, cancel);
  expect(() => {
    sum.weighted(many(4, SKIES[0], random), WAVELENGTH, noise(4, random), 1, new Float64Array(18));
  }).toThrow(CancelledError);
});
