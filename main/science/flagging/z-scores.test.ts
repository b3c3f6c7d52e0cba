import fc from 'fast-check';
import { expect, test } from 'vitest';
import { openVisibilities } from '../../formats/visibility-formats.ts';
import { hasRealData, realData } from '../../testing/folders.ts';
import { indicesWhere, range } from '../numerics/indices.ts';
import { quantile } from '../numerics/medians.ts';
import { seededRandom } from '../numerics/random.ts';
import peers from './fixtures/peers.json' with { type: 'json' };
import { countFlags, magnitudes } from './plane.ts';
import { watershed } from './watershed.ts';
import { medianZScores, neighbourMedians } from './z-scores.ts';

const mirrored = (index: number, length: number) =>
  index < 0 ? -1 - index : index >= length ? 2 * length - 1 - index : index;

test('running medians equal sorted windows, with gaps, ties and near ties', () => {
  const [size, half] = [fc.integer({ min: 1, max: 40 }), fc.nat(4)];
  const property = fc.property(
    fc.nat(),
    size,
    size,
    half,
    half,
    (seed, timeCount, channelCount, rows, columns) => {
      const random = seededRandom(seed);
      const draws = [() => NaN, () => 1, () => 1 + 1e-14 * random.normal(), () => random.normal()];
      const values = new Float64Array(timeCount * channelCount).map(() =>
        draws[(seed % 2) + Math.floor(random.uniform() * (4 - (seed % 2)))](),
      );
      const window = {
        halfTimes: Math.min(rows, timeCount),
        halfChannels: Math.min(columns, channelCount),
      };
      const expected = values.map((_, at) => {
        const others: number[] = [];
        for (const down of range(-window.halfTimes, window.halfTimes + 1)) {
          for (const across of range(-window.halfChannels, window.halfChannels + 1)) {
            const time = mirrored(Math.floor(at / channelCount) + down, timeCount);
            const value =
              values[time * channelCount + mirrored((at % channelCount) + across, channelCount)];
            if ((down || across) && !Number.isNaN(value)) others.push(value);
          }
        }
        return others.sort((a, b) => a - b).at(others.length >> 1) ?? NaN;
      });
      expect(neighbourMedians(values, { timeCount, channelCount }, window)).toEqual(expected);
    },
  );
  fc.assert(property, { numRuns: 40 });
});

test('quantiles interpolate the sorted values and skip NaN', () => {
  const property = fc.property(
    fc.array(fc.integer({ min: -9, max: 9 }), { minLength: 1 }),
    fc.nat(8),
    (values, eighths) => {
      const sorted = values.toSorted((a, b) => a - b);
      const place = (eighths / 8) * (values.length - 1);
      const [lower, upper] = [sorted[Math.floor(place)], sorted[Math.ceil(place)]];
      expect(quantile([NaN, ...values], eighths / 8)).toBeCloseTo(
        lower + (upper - lower) * (place % 1),
        12,
      );
    },
  );
  fc.assert(property);
});

test.skipIf(!hasRealData)("z-scores and the watershed of a HERA baseline are hera_qm's", () => {
  const dataset = openVisibilities(
    realData('hera-smooth', 'zen.2458101.46106.xx.HH.OCR_53x_54x_only.uvh5'),
  );
  const { antenna1, antenna2 } = dataset.metadata.rows;
  const { data } = dataset.read({
    rows: indicesWhere(antenna1.length, (row) => antenna1[row] !== antenna2[row]),
  });
  dataset.close();
  const [values, imaginary] = [0, 1].map((part) =>
    new Float64Array(data.length / 2).map((_, at) => data[2 * at + part]),
  );
  const [shape, window] = [
    { timeCount: 60, channelCount: 1024 },
    { halfTimes: 8, halfChannels: 8 },
  ];
  const complex = medianZScores({ ...shape, values, imaginary }, window);
  const real = medianZScores({ ...shape, values: magnitudes(values, imaginary) }, window);
  const cases = [
    [real.values, peers.real],
    [complex.values, peers.complexReal],
    [
      complex.imaginary,
      peers.complexImaginary.map((z, place) => (peers.complexReal[place] === null ? null : z)),
    ],
  ] as const;
  for (const [ours, theirs] of cases) {
    // Null is hera_qm's infinity, where the correlator wrote zeros and nothing scatters.
    theirs.forEach((z, place) => {
      const own = ours?.[place * peers.stride] ?? NaN;
      if (z === null) expect([0, Infinity]).toContain(Math.abs(own));
      else expect(own).toBeCloseTo(z, 6);
    });
  }
  const flags = new Uint8Array(values.length);
  watershed({ ...real, values: real.values.map((z) => (Number.isFinite(z) ? z : 0)) }, flags, 6, 2);
  expect(countFlags(flags)).toBe(peers.watershedCount);
});
