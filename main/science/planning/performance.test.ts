import { expect, test } from 'vitest';
import { earthOrientation } from '../../formats/iers/table.ts';
import { knownSources } from '../../formats/plan/known-sources.ts';
import { loadObservatory } from '../../formats/presets/observatory.ts';
import { siderealTime } from '../astrometry/sidereal-time.ts';
import { jdFromUnix } from '../astrometry/time.ts';
import { ARCSECOND, DEGREE, SPEED_OF_LIGHT } from '../constants.ts';
import { seededRandom } from '../numerics/random.ts';
import { unitVector } from '../numerics/vectors.ts';
import { allocateSky } from '../sky/sky-model.ts';
import { coverageOf } from './coverage.ts';
import { evaluatePlan } from './evaluation.ts';
import { nextTransit } from './passage.ts';
import { smearingLoss, synthesisOf } from './performance.ts';
import { previewOf } from './preview.ts';
import { Shadowing } from './shadowing.ts';
import { synthesizedBeam } from './synthesized-beam.ts';
import { dishesAt, plannerAt, star } from './testing/planners.ts';
import { bestPointing } from './tile-delays.ts';

function required<Value>(value: Value | undefined | null): Value {
  if (value === undefined || value === null) throw new Error('expected a value');
  return value;
}

const ratio = (found: number, expected: number) => Math.abs(found / expected - 1);

test('an east-west baseline traces u = b cos H, v = b sin δ sin H', () => {
  const day = {
    start: '2000-01-01T00:00:00Z',
    end: '2000-01-02T00:00:00Z',
    frequency: SPEED_OF_LIGHT,
  };
  const planner = plannerAt(
    dishesAt(
      [50, 7, 0],
      [
        [0, 0, 0],
        [1000, 0, 0],
      ],
    ),
    { ...day, targets: [star('T', 40, 60)] },
  );
  const { uv, w, seconds } = coverageOf(planner, 0, [planner.span]);
  expect(seconds).toHaveLength(600);
  seconds.forEach((time, at) => {
    const hour = siderealTime(jdFromUnix(time), 7 * DEGREE, earthOrientation()) - 40 * DEGREE;
    const expected = [
      Math.cos(hour),
      Math.sin(60 * DEGREE) * Math.sin(hour),
      -Math.cos(60 * DEGREE) * Math.sin(hour),
    ];
    // Aberration and nutation turn the sky by up to 60″ at this declination.
    [uv[2 * at], uv[2 * at + 1], w[at]].forEach((found, axis) =>
      expect(Math.abs(found - 1000 * expected[axis])).toBeLessThan(0.3),
    );
  });
});

/** Points spread as a Gaussian whose short axis lies at a position angle. */
function gaussianPoints(short: number, long: number, angle: number): Float64Array {
  const random = seededRandom(3);
  return Float64Array.from(
    Array.from({ length: 40_000 }, () => {
      const [along, across] = [short * random.normal(), long * random.normal()];
      return [
        along * Math.sin(angle) + across * Math.cos(angle),
        along * Math.cos(angle) - across * Math.sin(angle),
      ];
    }).flat(),
  );
}

test('Gaussian coverage gives the Gaussian beam that is its transform', () => {
  const beam = required(
    synthesizedBeam({ uv: gaussianPoints(1000, 2500, 30 * DEGREE) }, { weighting: 'natural' }),
  );
  const width = (sigma: number) => Math.sqrt(8 * Math.LN2) / (2 * Math.PI * sigma) / ARCSECOND;
  expect(ratio(beam.majorArcsec, width(1000))).toBeLessThan(0.02);
  expect(ratio(beam.minorArcsec, width(2500))).toBeLessThan(0.02);
  expect(beam.positionAngleDeg).toBeCloseTo(30, 0);
  expect(beam.noiseFactor).toBeCloseTo(1, 10);
});

test('uniform weights on a filled disc give the Airy pattern, and Briggs weights lie between', () => {
  const turn = Math.PI * (3 - Math.sqrt(5));
  const radii = Array.from({ length: 400_000 }, (_, at) => [at / 400, at * turn]);
  const uv = Float64Array.from(
    radii.flatMap(([radius, angle]) => [radius * Math.cos(angle), radius * Math.sin(angle)]),
  );
  const [uniform, briggs, natural] = (['uniform', 'briggs', 'natural'] as const).map((weighting) =>
    required(synthesizedBeam({ uv }, { weighting, robust: 0.5 })),
  );
  // 2 J₁(x) / x is a half at x = 2.215, and falls to −0.132.
  expect(ratio(uniform.majorArcsec * ARCSECOND, 2.215 / Math.PI / 1000)).toBeLessThan(0.03);
  expect(uniform.deepestSidelobe).toBeCloseTo(-0.132, 2);
  // With density ∝ 1 / r, the noise rises by √(⟨r²⟩ / ⟨r⟩²) = √(4 / 3).
  expect(ratio(uniform.noiseFactor, Math.sqrt(4 / 3))).toBeLessThan(0.05);
  expect(uniform.majorArcsec < briggs.majorArcsec && briggs.majorArcsec < natural.majorArcsec).toBe(
    true,
  );
  expect(uniform.noiseFactor > briggs.noiseFactor && briggs.noiseFactor > 1).toBe(true);
});

test('a dish one radius behind another loses the lens that two circles share', () => {
  const shadowing = new Shadowing(
    dishesAt(
      [0, 0, 0],
      [
        [0, 0, 0],
        [20, 0, 0],
      ],
    ),
  );
  const [behind, ahead] = shadowing.fractions(unitVector(0, Math.asin(5 / 20)));
  expect(behind).toBeCloseTo(2 / 3 - Math.sqrt(3) / (2 * Math.PI), 6);
  expect(ahead).toBe(0);
  expect([...shadowing.fractions(unitVector(0, 30.01 * DEGREE))]).toEqual([0, 0]);
});

test('smearing follows the error function', () => {
  const lengthOf = (x: number) => x / Math.sqrt(Math.LN2);
  expect(smearingLoss(lengthOf(1))).toBeCloseTo(1 - (Math.sqrt(Math.PI) / 2) * 0.8427007929, 9);
  expect(smearingLoss(lengthOf(3.99))).toBeCloseTo(1 - Math.sqrt(Math.PI) / 7.98, 7);
});

test("a preview shows a source where it is and as bright as the beam lets it be, in the plan's noise", () => {
  const planner = plannerAt(loadObservatory('meerkat'), {
    targets: [star('T', 150, -30)],
    weighting: 'briggs',
  });
  const transit = nextTransit(planner, 0, planner.span.start);
  const synthesis = required(
    synthesisOf(planner, 0, [{ start: transit - 7200, end: transit + 7200 }]),
  );
  const { cell } = synthesis.beam;
  const sky = allocateSky(['North-east']);
  sky.ra[0] = 150 * DEGREE + (40 * cell) / Math.cos(30 * DEGREE);
  sky.dec[0] = -30 * DEGREE + 25 * cell;
  sky.stokes[0] = 2;
  const { image } = previewOf(planner, 0, synthesis, sky);
  const peak = image.reduce((best, value, at) => (value > image[best] ? at : best), 0);
  expect([peak % 256, Math.floor(peak / 256)]).toEqual([128 - 40, 128 + 25]);
  expect(image[peak]).toBeCloseTo(2, 1);
  const noise = previewOf(planner, 0, synthesis, allocateSky([]), { cell: 4 * cell }).image;
  const rms = Math.sqrt(noise.reduce((sum, value) => sum + value ** 2, 0) / noise.length);
  expect(ratio(rms, required(synthesis.performance.noiseJy))).toBeLessThan(0.05);
});

test("the MWA's delays are those of its published grid", () => {
  const towards = (azimuth: number, elevation: number) => {
    const [north, east, up] = unitVector(azimuth * DEGREE, elevation * DEGREE);
    return bestPointing([east, north, up], 150e6);
  };
  expect(towards(90, 83.1912).pointing.delays).toEqual([
    0, 1, 2, 3, 0, 1, 2, 3, 0, 1, 2, 3, 0, 1, 2, 3,
  ]);
  expect(towards(90, 83.1912).response).toBeCloseTo(1, 5);
  expect(towards(2, 77).pointing.delays).toEqual([6, 6, 6, 6, 4, 4, 4, 4, 2, 2, 2, 2, 0, 0, 0, 0]);
  expect(towards(2, 77).pointing.elevationDeg).toBeCloseTo(76.28, 1);
});

test("Fornax A crosses HERA's beam at 100 MHz, 6.5° from the zenith, and a northern target does not", () => {
  const plan = { frequency: 100e6, targets: [star('North', 50, 0)] };
  const { beamCrossings, targets } = evaluatePlan(
    plannerAt(loadObservatory('hera'), plan),
    knownSources(),
  );
  expect(beamCrossings?.find(({ name }) => name === 'Fornax A')?.closestDeg).toBeCloseTo(6.4, 0);
  expect(targets[0].windows).not.toEqual([]);
  expect(targets[0].obstacle).toMatch(/never in the beam/);
});
