import fc from 'fast-check';
import { expect, test } from 'vitest';
import { icrsToHorizon, type Observer } from '../astrometry/horizon.ts';
import { type BeamPattern, evaluateJones, standardBeam } from '../beams/beam.ts';
import { SPEED_OF_LIGHT, TURN } from '../constants.ts';
import { seededRandom } from '../numerics/random.ts';
import { dot, subtract, unitVector, vectorAt } from '../numerics/vectors.ts';
import { mockSky } from '../sky/mock.ts';
import { sourceDirections } from '../sky/sky-model.ts';
import { type Piece, simulateDirect } from './direct.ts';
import { basisRotations, rotateStokes } from './local-sky.ts';

const observer: Observer = {
  utcJd: 2460000,
  ut1MinusUtc: 0,
  poleX: 0,
  poleY: 0,
  longitude: 2,
  latitude: -0.5,
  height: 0,
};

type Complex = [number, number];
const times = ([a, b]: Complex, [c, d]: Complex): Complex => [a * c - b * d, a * d + b * c];

/** The measurement equation, a term at a time, for a piece of one time and channel. */
function plainSum({ subarray, icrs, spectra, frequencies: [frequency] }: Piece): number[] {
  const { pairs, positions, beams, beamOfAntenna } = subarray;
  const sums = new Array<number>(4 * pairs.length).fill(0);
  for (let source = 0; 3 * source < icrs.length; source++) {
    const position = icrs.slice(3 * source, 3 * source + 3);
    const directions = icrsToHorizon(observer, position);
    if (directions[2] <= 0) continue;
    const stokes = spectra.stokes.slice(4 * source, 4 * source + 4);
    rotateStokes(
      stokes,
      basisRotations(observer, position, { sources: Int32Array.of(0), directions }),
    );
    const [i, q, u, v] = stokes.map((flux) => flux / 2);
    const coherency: Complex[] = [
      [i + q, 0],
      [u, -v],
      [u, v],
      [i - q, 0],
    ];
    const jones = beams.map((beam) => evaluateJones(beam, directions, frequency));
    for (let cell = 0; cell < 2 * pairs.length; cell++) {
      const [first, second] = pairs.subarray(2 * (cell >> 2));
      const baseline = subtract(vectorAt(positions, second), vectorAt(positions, first));
      const phase = (TURN * dot(baseline, vectorAt(directions, 0)) * frequency) / SPEED_OF_LIGHT;
      coherency.forEach((element, at) => {
        const left = jones[beamOfAntenna[first]].subarray(4 * ((cell >> 1) & 1) + 2 * (at >> 1));
        const right = jones[beamOfAntenna[second]].subarray(4 * (cell & 1) + 2 * (at & 1));
        const fringe: Complex = [Math.cos(phase), Math.sin(phase)];
        const term = [
          [left[0], left[1]] as Complex,
          element,
          [right[0], -right[1]] as Complex,
        ].reduce(times, fringe);
        sums[2 * cell] += term[0];
        sums[2 * cell + 1] += term[1];
      });
    }
  }
  return sums;
}

const PATTERNS: BeamPattern[] = [
  { kind: 'short-dipole' },
  { kind: 'airy', diameter: 3 },
  { kind: 'uniform' },
];

function randomPiece(
  seed: number,
  sourceCount: number,
  patterns: BeamPattern[],
  isPolarized: boolean,
): Piece {
  const random = seededRandom(seed);
  const sky = mockSky('random', observer, { count: sourceCount, minElevationDeg: -20, seed });
  sky.stokes = sky.stokes.map((_, at) => (isPolarized || at % 4 === 0 ? random.normal() : 0));
  return {
    subarray: {
      positions: new Float64Array(18).map(() => 2000 * random.normal()),
      beams: patterns.map((pattern) => standardBeam(pattern)),
      beamOfAntenna: new Int32Array(6).map((_, antenna) => antenna % patterns.length),
      pairs: new Int32Array(2 + 2 * (seed % 25)).map(() => 6 * random.uniform()),
    },
    observers: [observer],
    frequencies: Float64Array.of(150e6),
    feedPairs: [0, 1, 2, 3],
    spectra: sky,
    isPolarized,
    firstSource: 0,
    icrs: sourceDirections(sky),
  };
}

test('the kernel gives the plain sum, for any pairs, beams and sky, in both precisions', () => {
  const patterns = fc.shuffledSubarray(PATTERNS, { minLength: 1, maxLength: 2 });
  const property = fc.property(
    fc.nat(1e6),
    fc.integer({ min: 1, max: 900 }),
    patterns,
    fc.boolean(),
    (...choices) => {
      const piece = randomPiece(...choices);
      const expected = plainSum(piece);
      for (const [Samples, tolerance] of [
        [Float32Array, 3e-6],
        [Float64Array, 1e-10],
      ] as const) {
        const found = new Samples(expected.length).fill(NaN);
        simulateDirect(piece, found, new Uint8Array(choices[1]));
        const worst = Math.max(...expected.map((value, at) => Math.abs(value - found[at])));
        expect(worst).toBeLessThan(tolerance * Math.sqrt(choices[1]));
      }
    },
  );
  fc.assert(property, { numRuns: 25 });
});

test('a source 30° east of zenith turns a half-wavelength eastward baseline by +90°', () => {
  const piece = randomPiece(0, 1, [{ kind: 'uniform' }], false);
  const sky = mockSky('off-zenith', observer, { elevationDeg: 60 });
  piece.subarray.positions.set([
    0,
    0,
    0,
    ...unitVector(0, 0).map((part) => (part * SPEED_OF_LIGHT) / 300e6),
  ]);
  piece.subarray.pairs.set([0, 1]);
  const found = new Float64Array(8);
  simulateDirect({ ...piece, spectra: sky, icrs: sourceDirections(sky) }, found, new Uint8Array(1));
  expect(found[0]).toBeCloseTo(0, 9);
  expect(found[1]).toBeCloseTo(0.5, 9);
});
