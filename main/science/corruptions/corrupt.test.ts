import fc from 'fast-check';
import { expect, test } from 'vitest';
import { driftScanMetadata, noiseDataset, type NoiseOptions } from '../../testing/visibilities.ts';
import { TURN } from '../constants.ts';
import { range } from '../numerics/indices.ts';
import { allocateBlock, datasetFromBlock, shapeOf } from '../visibilities/dataset.ts';
import type { VisibilityMetadata } from '../visibilities/metadata.ts';
import { pickSamples } from '../visibilities/view.ts';
import { gainsOfCorruptions, withCorruptions } from './corrupt.ts';
import type { Corruptions } from './corruptions.ts';

const EVERYTHING = {
  sefd: 900,
  noiseFromAutos: true,
  gainSpread: 0.1,
  phaseSpreadDeg: 180,
  delayRmsNs: 50,
  bandpassRipple: 0.1,
  driftAmplitude: 0.1,
  driftPhaseDeg: 10,
  leakage: 0.05,
  reflection: 0.1,
  crosstalk: 1,
  narrowbandCount: 2,
  broadbandFraction: 0.3,
  televisionCount: 3,
};

/** Two antennas, whose rows are auto, cross and auto at each time. */
function blank(options: NoiseOptions = {}, changes: Partial<VisibilityMetadata> = {}) {
  const shape = {
    antennaNumbers: [0, 1],
    timeCount: 40,
    channelCount: 500,
    polarizations: ['xx' as const],
  };
  const metadata = { ...driftScanMetadata({ ...shape, ...options }), ...changes };
  const block = allocateBlock(shapeOf(metadata), 'double');
  block.sampleCounts.fill(1);
  return { dataset: datasetFromBlock(metadata, block), block };
}

const rowsAt = (offset: number) => ({ rows: range(0, 40).map((time) => 3 * time + offset) });
const mean = (values: Float32Array | Float64Array) =>
  [...values].reduce((a, b) => a + b) / values.length;
const rms = (values: Float32Array | Float64Array) => Math.sqrt(mean(values.map((x) => x * x)));

/** Five standard errors of an rms of 20,000 values. */
function expectRms(values: Float32Array | Float64Array, expected: number) {
  expect(Math.abs(rms(values) / expected - 1)).toBeLessThan(5 / Math.sqrt(40_000));
}

// Δν Δt is 10⁶.
test.each([
  ['an SEFD', { sefd: 2000 }, 'avg', 'xx', 2000],
  ['an SEFD, where I = xx + yy', { sefd: 2000 }, 'sum', 'xx', 1000],
  ['an SEFD, in Stokes I', { sefd: 2000 }, 'sum', 'pI', 2000 / Math.SQRT2],
  ['a temperature and an area', { systemTemperature: 100, effectiveArea: 50 }, 'avg', 'xx', 5522.6],
  ['a temperature and 14 m dishes', { systemTemperature: 100 }, 'avg', 'xx', 2562.5],
] as const)(
  'noise from %s obeys the radiometer equation',
  (_, given, polarizationConvention, name, power) => {
    const { dataset } = blank({ polarizations: [name] }, { polarizationConvention });
    expectRms(
      withCorruptions(dataset, { seed: 1, ...given }).read(rowsAt(1)).data,
      power / Math.sqrt(2e6),
    );
  },
);

test("autocorrelations gain the receiver's power, and stay real", () => {
  const { data } = withCorruptions(blank().dataset, { seed: 1, sefd: 2000 }).read(rowsAt(0));
  expectRms(
    data.filter((_, at) => at % 2 === 0).map((power) => power - 1000),
    1,
  );
  expect(rms(data.filter((_, at) => at % 2 === 1))).toBe(0);
});

test('noise from the autocorrelations takes their geometric mean, and falls with the count', () => {
  const { dataset, block } = blank();
  for (let at = 0; at < block.flags.length; at++)
    block.data[2 * at] = [900, 0, 100][Math.floor(at / 500) % 3];
  block.sampleCounts.fill(4);
  const given = { seed: 2, noiseFromAutos: true };
  expectRms(withCorruptions(dataset, given).read(rowsAt(1)).data, 300 / Math.sqrt(8e6));
  expect(() => withCorruptions(pickSamples(dataset, rowsAt(1)), given)).toThrow(
    "needs antenna 0's autocorrelation",
  );
});

test('a sample is the same whatever is read with it, and in whatever order the rows are', () => {
  const some = (length: number) =>
    fc
      .shuffledSubarray([...range(0, length)], { minLength: 1 })
      .map((list) => Int32Array.from(list));
  const requests = fc.record({ rows: some(30), channels: some(5), polarizations: some(4) });
  fc.assert(
    fc.property(fc.nat(), requests, (seed, request) => {
      const data = noiseDataset({ seed });
      const corrupted = withCorruptions(data, { seed, ...EVERYTHING });
      const whole = datasetFromBlock(corrupted.metadata, corrupted.read());
      expect(corrupted.read(request)).toEqual(whole.read(request));
      const backwards = { rows: range(0, 30).reverse() };
      const reordered = withCorruptions(pickSamples(data, backwards), { seed, ...EVERYTHING });
      expect(reordered.read()).toEqual(whole.read(backwards));
    }),
    { numRuns: 20 },
  );
});

test("an antenna's own correlations stay Hermitian", () => {
  const { dataset } = blank({
    polarizations: ['xx', 'yy', 'xy', 'yx'],
    timeCount: 1,
    channelCount: 1,
  });
  const [, b, , d, e, f, g, h] = withCorruptions(dataset, { seed: 3, ...EVERYTHING }).read().data;
  expect([b, d]).toEqual([0, 0]);
  expect(Math.hypot(e - g, f + h)).toBeLessThan(1e-12 * Math.hypot(e, f));
});

function gainsFor(given: Omit<Corruptions, 'seed'>, options: NoiseOptions = {}) {
  const { dataset } = blank({ timeCount: 1, channelCount: 2, ...options });
  return gainsOfCorruptions(dataset, { seed: 5, ...given }).read().values;
}

const each = (values: Float64Array, step: number, of: (at: number) => number) =>
  Float64Array.from({ length: values.length / step }, (_, place) => of(step * place));

test('the gains have the spreads that were asked for', () => {
  const many = { antennaNumbers: [...range(0, 300)] };
  const expectSpread = (values: Float64Array, expected: number) =>
    expect(Math.abs(rms(values) / expected - 1)).toBeLessThan(4 / Math.sqrt(600));
  for (const key of ['gainSpread', 'bandpassRipple', 'driftAmplitude']) {
    const g = gainsFor({ [key]: 0.2 }, many);
    expectSpread(
      each(g, 4, (at) => Math.log(Math.hypot(g[at], g[at + 1]))),
      0.2,
    );
  }
  const g = gainsFor({ delayRmsNs: 100 }, many);
  const turn = (at: number) =>
    Math.atan2(
      g[at + 3] * g[at] - g[at + 2] * g[at + 1],
      g[at + 2] * g[at] + g[at + 3] * g[at + 1],
    );
  expectSpread(
    each(g, 4, (at) => turn(at) / TURN / 1e5),
    100e-9,
  );
});

test('a reflection circles about 1 once in the inverse of its delay', () => {
  const g = gainsFor({ reflection: 0.1, reflectionDelayNs: 500 });
  const [a, b, c, d] = [g[0] - 1, g[1], g[2] - 1, g[3]];
  expect(Math.hypot(a, b)).toBeCloseTo(0.1, 12);
  expect(Math.abs(Math.atan2(d * a - c * b, c * a + d * b) / TURN / 1e5 - 500e-9)).toBeLessThan(
    50e-9,
  );
});

test('a rotated feed has a gain of −1', () => {
  const options = { polarizations: ['xx' as const, 'yy' as const], channelCount: 1 };
  const gains = gainsFor({ rotatedFeeds: [{ antenna: 1, feed: 'y' }] }, options);
  expect([...gains.filter((_, at) => at % 2 === 0)]).toEqual([1, 1, 1, -1]);
  expect(() => gainsFor({ rotatedFeeds: [{ antenna: 7 }] })).toThrow('feed 7 is to be rotated');
});

test('another night has the same instrument and other noise', () => {
  const nights = [2459000.25, 2459001.25].map(
    (startJd) => blank({ startJd, timeCount: 1 }).dataset,
  );
  const given = { seed: 1, delayRmsNs: 100, bandpassRipple: 0.1 };
  const [first, second] = nights.map((night) => gainsOfCorruptions(night, given).read().values);
  expect(first).toEqual(second);
  const [a, b] = nights.map(
    (night) => withCorruptions(night, { seed: 1, sefd: 1 }).read().data[1000],
  );
  expect(a).not.toBe(b);
});

test('cross-talk holds still, and each kind of interference has its shape', () => {
  const { dataset } = blank();
  const read = (given: Partial<Corruptions>) =>
    withCorruptions(dataset, { seed: 4, ...given }).read(rowsAt(1)).data;
  const steady = read({ crosstalk: 3 });
  expect(steady.subarray(0, 1000)).toEqual(steady.subarray(-1000));
  expect(Math.hypot(steady[0], steady[1])).toBeCloseTo(3, 12);
  const widths = (given: Partial<Corruptions>) => {
    const data = read(given);
    return new Set(
      each(data, 1000, (at) => data.subarray(at, at + 1000).filter(Boolean).length / 2),
    );
  };
  expect(widths({ narrowbandCount: 1 })).toEqual(new Set([1]));
  expect(widths({ broadbandFraction: 0.3 })).toEqual(new Set([0, 500]));
  // A station may be silent throughout, or partly outside the band.
  const stations = [1, 2, 3, 4, 5].flatMap((seed) => [...widths({ televisionCount: 1, seed })]);
  expect([Math.min(...stations), Math.max(...stations)]).toEqual([0, 70]);
});
