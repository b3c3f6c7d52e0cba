import fc from 'fast-check';
import { expect, test } from 'vitest';
import { CLASSIC_SHAPES } from '../../../native/imaging.ts';
import { ARCSECOND } from '../../science/constants.ts';
import { peakOf } from '../../science/imaging/clean.ts';
import { seededRandom } from '../../science/numerics/random.ts';
import { directPixel, imaged, pointsAt, saved, slantedMetadata } from './testing/imaging.ts';

const fieldOf = ({ size, cell }: { size: number; cell: number }) => ({
  size,
  cell: cell * ARCSECOND,
});

test('any field up to 40° wide is within its accuracy of the direct sum, out to its corners', async () => {
  const anyCase = fc.record({
    seed: fc.nat(),
    size: fc.constantFrom(33, 100, 255, 512),
    cell: fc.constantFrom(1, 40, 280),
    channelCount: fc.constantFrom(1, 3, 21),
    accuracy: fc.constantFrom(1e-5, 1e-5, 1e-3),
  });
  await fc.assert(
    fc.asyncProperty(anyCase, async ({ seed, channelCount, ...settings }) => {
      const [field, random, last] = [fieldOf(settings), seededRandom(seed), settings.size - 1];
      const metadata = slantedMetadata({ channelCount, timeCount: 2 });
      metadata.channels.frequency.forEach((_, at, all) => (all[at] = 140e6 - 2e6 * at));
      const anywhere = () => [0, 0].map(() => Math.round(last * random.uniform()));
      const sources = [
        [0, 0, 1],
        [...anywhere(), 0.7],
        [1.3 * last, 3.5, 0.5],
      ];
      const { block, dataset } = pointsAt(metadata, field, sources);
      block.flags.forEach((_, at) => {
        block.flags[at] = Number(random.uniform() < 0.1);
        block.sampleCounts[at] = 1 + 3 * random.uniform();
      });
      const { pixels } = (await imaged(saved(dataset), settings)).read();
      const peak = peakOf(pixels);
      for (const pixel of [
        [0, 0],
        [last, 0],
        [0, last],
        [last, last],
        sources[1],
        ...Array.from({ length: 12 }, anywhere),
      ]) {
        const error =
          pixels[pixel[1] * settings.size + pixel[0]] - directPixel(dataset, field, pixel);
        expect(Math.abs(error) / peak).toBeLessThan(settings.accuracy);
      }
    }),
    {
      numRuns: 8,
      examples: [[{ seed: 1, size: 512, cell: 211, channelCount: 21, accuracy: 1e-5 }]],
    },
  );
}, 60_000);

test('without w-correction, a source far from the centre is lost', async () => {
  const settings = { size: 256, cell: 200 };
  const input = saved(pointsAt(slantedMetadata(), fieldOf(settings), [[20, 30, 1]]).dataset);
  expect((await imaged(input, { ...settings, ignoreW: true })).at([20, 30])).toBeLessThan(0.5);
});

test('beyond the horizon pixels are blank, and before it they are right', async () => {
  const settings = { size: 64, cell: 7000 };
  const metadata = slantedMetadata({ channelCount: 1 });
  metadata.channels.frequency.fill(5e6);
  const { at } = await imaged(
    saved(pointsAt(metadata, fieldOf(settings), [[3, 32, 1]]).dataset),
    settings,
  );
  expect(at([3, 32])).toBeCloseTo(1, 4);
  expect([at([2, 32]), at([62, 32]), at([0, 0])]).toEqual([NaN, NaN, NaN]);
});

test.each(CLASSIC_SHAPES)('the %s kernel is corrected, exact or oversampled', async (kernel) => {
  const settings = { size: 64, cell: 200, kernel, ignoreW: true };
  const metadata = slantedMetadata({
    antennaNumbers: [...Array(24).keys()],
    timeCount: 1,
    channelCount: 1,
  });
  metadata.rows.uvw.forEach((_, at, uvw) => (uvw[at] *= Number(at % 3 < 2)));
  const input = saved(pointsAt(metadata, fieldOf(settings), [[12, 47, 1]]).dataset);
  // Uncorrected, the pillbox would give 0.77 and the Gaussian 0.22. Aliases are what is left.
  for (const oversampling of [undefined, 9])
    expect(
      Math.abs((await imaged(input, { ...settings, oversampling })).at([12, 47]) - 1),
    ).toBeLessThan(0.05);
});

test('data in many batches give the same CLEAN as data in one', async () => {
  const settings = { size: 64, cell: 200, weight: 'briggs', clean: 40 } as const;
  const metadata = slantedMetadata({ timeCount: 12, channelCount: 256 });
  const input = saved(
    pointsAt(metadata, fieldOf(settings), [
      [12, 47, 1],
      [40, 20, 0.6],
    ]).dataset,
  );
  const [whole, parts] = [
    await imaged(input, settings),
    await imaged(input, settings, { memoryBytes: 3.5e6 }),
  ];
  const expected = whole.read().pixels;
  expect(peakOf(parts.read().pixels.map((value, at) => value - expected[at]))).toBeLessThan(2e-5);
});
