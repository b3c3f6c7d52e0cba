import fc from 'fast-check';
import { expect, test, vi } from 'vitest';
import { earthOrientation } from '../../../formats/iers/table.ts';
import { expectSameVisibilities } from '../../../testing/digest.ts';
import { anyNoiseOptions, driftScanMetadata, noiseDataset } from '../../../testing/visibilities.ts';
import {
  allocateBlock,
  datasetFromBlock,
  rowsPerBlock,
  shapeOf,
  type VisibilityDataset,
} from '../dataset.ts';
import { joinVisibilities } from '../join/join.ts';
import { zenithAt } from '../phase.ts';
import { pointSource } from '../testing/point-source.ts';
import { viewOf } from '../view.ts';
import { averageChannels } from './channels.ts';
import { downsampleInTime } from './downsample.ts';
import { DRIFT_TRACKING } from './drift.ts';
import { upsampleInTime } from './resample.ts';

const table = earthOrientation();

test.each([
  ['weights by count', [1, 4], [0, 0], [2, 1], [2, 0, 1.5]],
  ['leaves a flagged sample out', [1, 4], [1, 0], [2, 1], [4, 0, 0.5]],
  ['keeps the mean of samples that are all flagged', [1, 4], [1, 1], [2, 1], [2, 1, 1.5]],
  ['leaves NaN out', [NaN, 4], [0, 0], [2, 1], [4, 0, 0.5]],
  ['flags nothing but NaN', [NaN, Infinity], [0, 0], [2, 1], [0, 1, 0]],
  ['weighs samples with no count alike', [1, 4], [0, 0], [0, -1], [2.5, 0, 0]],
])('an average %s', (_, values, flags, counts, expected) => {
  const metadata = driftScanMetadata({
    antennaNumbers: [0],
    timeCount: 1,
    channelCount: 2,
    polarizations: ['xx'],
  });
  const block = allocateBlock(shapeOf(metadata), 'single');
  block.data.set([values[0], 0, values[1], 0]);
  block.flags.set(flags);
  block.sampleCounts.set(counts);
  const mean = averageChannels(datasetFromBlock(metadata, block), 2).read();
  expect([mean.data[0], mean.flags[0], mean.sampleCounts[0]]).toEqual(expected);
});

test('splitting integrations and averaging them again gives the data back', () => {
  fc.assert(
    fc.property(
      anyNoiseOptions,
      fc.integer({ min: 2, max: 4 }),
      fc.boolean(),
      fc.constantFrom(...DRIFT_TRACKING),
      (options, count, sum, driftTracking) => {
        const source = noiseDataset(options);
        const split = upsampleInTime(source, 10 / count, table, { sum, driftTracking });
        // `start` follows a zenith that splitting moves by a few seconds, and a JD resolves 40 µs.
        expectSameVisibilities(
          downsampleInTime(split, { count }, table, { sum, driftTracking }),
          source,
          { data: driftTracking === 'start' ? 1e-4 : 1e-5 },
        );
      },
    ),
  );
});

test('late in a night, only following each zenith keeps a source overhead from washing out', () => {
  const [dusk, dawn] = [2459000.25, 2459000.65].map((startJd) =>
    driftScanMetadata({ startJd, timeCount: 7, channelCount: 1, polarizations: ['xx'] }),
  );
  const overhead = zenithAt(dawn.telescope.site, dawn.rows.timeJd[30], table) as never;
  const night = joinVisibilities([dusk, dawn].map((metadata) => pointSource(metadata, overhead)));
  const weakest = (driftTracking) => {
    const { data } = downsampleInTime(night, { count: 7 }, table, { driftTracking }).read();
    return Math.min(
      ...Array.from({ length: 10 }, (_, row) => Math.hypot(data[20 + 2 * row], data[21 + 2 * row])),
    );
  };
  expect(weakest('each')).toBeCloseTo(1, 8);
  expect(weakest('none')).toBeLessThan(0.99);
  expect(weakest('start')).toBeLessThan(0.99);
});

test('an average across a gap is told, and can be ended there', () => {
  const nights = joinVisibilities([0, 1].map((day) => noiseDataset({ startJd: 2459000 + day })));
  const warn = vi.fn();
  const lengths = (options) => [
    ...new Set(
      downsampleInTime(nights, { count: 6 }, table, { driftTracking: 'none', warn, ...options })
        .metadata.rows.integrationTime,
    ),
  ];
  expect(lengths({ maxGap: 60 })).toEqual([30]);
  expect(warn).not.toHaveBeenCalled();
  expect(lengths({})).toEqual([60]);
  expect(warn).toHaveBeenCalledWith(expect.stringMatching(/across gaps/));
});

test('a long average reads its source a block at a time', () => {
  const metadata = driftScanMetadata({
    antennaNumbers: [0, 1],
    timeCount: 400,
    channelCount: 1024,
    polarizations: ['xx'],
  });
  const rowCounts: number[] = [];
  const source: VisibilityDataset = viewOf(noiseDataset(), metadata, (wanted) => {
    rowCounts.push(wanted.rowCount);
    return allocateBlock(wanted, 'single');
  });
  downsampleInTime(source, { count: 400 }, table).read();
  expect(rowCounts).toEqual([
    rowsPerBlock(1024),
    rowsPerBlock(1024),
    1200 - 2 * rowsPerBlock(1024),
  ]);
});
