import fc from 'fast-check';
import { expect, test } from 'vitest';
import { TURN } from '../constants.ts';
import { range } from '../numerics/indices.ts';
import { medianAndSpread } from '../numerics/medians.ts';
import { seededRandom } from '../numerics/random.ts';
import { allocateBlock, type Precision } from '../visibilities/dataset.ts';
import { reduceStack } from './stack.ts';

/** One cell in one polarization. */
function binned(
  samples: ReturnType<typeof allocateBlock>,
  frequencies: Float64Array,
  delays: Float64Array,
) {
  const precision = samples.data instanceof Float32Array ? 'single' : 'double';
  const means = allocateBlock({ ...samples, rowCount: 1 }, precision);
  const deviations = means.data.slice();
  const layouts = Int32Array.from(
    [...delays].flatMap((_, row) => [row * frequencies.length, 1, 0, 1]),
  );
  const cellEnds = Int32Array.of(delays.length);
  reduceStack({
    clipSigma: 5,
    clipLeast: 5,
    frequencies,
    cellEnds,
    layouts,
    delays,
    samples,
    means,
    deviations,
  });
  return { means, deviations };
}

test('the kernel agrees with the definitions, taken a channel at a time', () => {
  const property = (seed: number, rowCount: number, channelCount: number) => {
    const random = seededRandom(seed);
    const samples = allocateBlock({ rowCount, channelCount, polarizationCount: 1 }, 'double');
    const { data, flags, sampleCounts } = samples;
    const oneIn = (count: number) => random.uniform() * count < 1;
    data.forEach((_, at) => (data[at] = oneIn(50) ? NaN : random.normal() * (oneIn(10) ? 30 : 1)));
    flags.forEach((_, at) => (flags[at] = Number(oneIn(5))));
    sampleCounts.forEach((_, at) => (sampleCounts[at] = Math.floor(8 * random.uniform()) / 2));
    const frequencies = new Float64Array(channelCount).map(() => 1e8 + 1e8 * random.uniform());
    const delays = new Float64Array(rowCount).map(() => 1e-8 * random.normal());
    const { means, deviations } = binned(samples, frequencies, delays);
    let worst = 0;
    frequencies.forEach((hertz, channel) => {
      const usable = [...range(0, rowCount)].flatMap((row) => {
        const at = row * channelCount + channel;
        const [x, y, phase] = [data[2 * at], data[2 * at + 1], TURN * hertz * delays[row]];
        const parts = [
          x * Math.cos(phase) - y * Math.sin(phase),
          x * Math.sin(phase) + y * Math.cos(phase),
        ];
        return flags[at] || !sampleCounts[at] || Number.isNaN(x + y)
          ? []
          : [{ parts, count: sampleCounts[at] }];
      });
      const scales = [0, 1].map((part) => medianAndSpread(usable.map(({ parts }) => parts[part])));
      const kept = usable.filter(
        ({ parts }) =>
          usable.length < 5 ||
          scales.every(({ centre, spread }, part) => Math.abs(parts[part] - centre) <= 5 * spread),
      );
      const total = kept.reduce((sum, { count }) => sum + count, 0);
      worst = Math.max(
        worst,
        Math.abs(means.sampleCounts[channel] - total),
        Math.abs(means.flags[channel] - Number(total === 0)),
      );
      for (const part of [0, 1]) {
        const average = (term: (value: number) => number) =>
          kept.reduce((sum, { parts, count }) => sum + (count * term(parts[part])) / total, 0);
        const mean = average((value) => value);
        const deviation = Math.sqrt(average((value) => (value - mean) ** 2));
        const at = 2 * channel + part;
        worst = Math.max(
          worst,
          Math.abs(means.data[at] - mean),
          Math.abs(deviations[at] - deviation),
        );
      }
    });
    expect(worst).toBeLessThan(1e-11);
  };
  fc.assert(fc.property(fc.nat(), fc.nat(70), fc.constantFrom(1, 17, 259), property), {
    numRuns: 40,
  });
});

test.each<Precision>(['single', 'double'])(
  'without noise, rounding makes no outliers in %s precision',
  (precision) => {
    const samples = allocateBlock(
      { rowCount: 7, channelCount: 1, polarizationCount: 1 },
      precision,
    );
    const rounding = precision === 'single' ? 2 ** -23 : 2 ** -52;
    [1, 1, 1, 1, 1, 1 + rounding, 1.01].forEach((value, row) => (samples.data[2 * row] = value));
    samples.sampleCounts.fill(1);
    expect(binned(samples, Float64Array.of(1e8), new Float64Array(7)).means.sampleCounts[0]).toBe(
      6,
    );
  },
);
