import fc from 'fast-check';
import { expect, test } from 'vitest';
import { earthOrientation } from '../../formats/iers/table.ts';
import { expectSameVisibilities } from '../../testing/digest.ts';
import { anyNoiseOptions, noiseDataset } from '../../testing/visibilities.ts';
import { range } from '../numerics/indices.ts';
import { averageChannels } from './averaging/channels.ts';
import { downsampleInTime } from './averaging/downsample.ts';
import { upsampleInTime } from './averaging/resample.ts';
import { combineVisibilities } from './combine.ts';
import { BASELINE_CONVENTIONS, conjugateBaselines } from './conjugate.ts';
import {
  allocateBlock,
  copySamples,
  datasetFromBlock,
  shapeOf,
  type VisibilityDataset,
} from './dataset.ts';
import { removeEqualization } from './equalization.ts';
import { joinVisibilities } from './join/join.ts';
import { phaseTo } from './phase.ts';
import { compressByRedundancy } from './redundancy/compress.ts';
import { inflateByRedundancy } from './redundancy/inflate.ts';
import { reorderChannels, reorderPolarizations, reorderRows, ROW_KEYS } from './reorder.ts';
import { selectVisibilities } from './select.ts';
import { toBasis } from './stokes.ts';
import { pickSamples, viewOf } from './view.ts';
import { toOrdinaryWindows } from './windows.ts';

const table = earthOrientation();
const of = (...indices: number[]) => Int32Array.from(indices);

function equalized(source: VisibilityDataset) {
  const coefficients = new Float64Array(4 * 5).map((_, at) => at);
  return viewOf(source, {
    ...source.metadata,
    equalization: { coefficients, convention: 'divide' },
  });
}

const VIEWS: Record<string, (source: VisibilityDataset) => VisibilityDataset> = {
  select: (source) =>
    selectVisibilities(source, {
      excludeAntennas: [3],
      channels: [[0, 5, 2]],
      polarizations: ['ee', 'yx'],
    }),
  join: (source) =>
    joinVisibilities([
      pickSamples(source, { channels: of(4), rows: of(1, 2) }),
      pickSamples(source, { channels: of(0, 1) }),
    ]),
  phase: (source) =>
    phaseTo(source, { kind: 'sidereal', name: 'star', frame: 'icrs', ra: 1, dec: -1 }, table),
  conjugate: (source) => conjugateBaselines(source, 'u>0'),
  reorder: (source) => reorderRows(source, { by: 'ant2' }),
  combine: (source) => combineVisibilities(source, noiseDataset({ precision: 'double' }), 'sum'),
  downsample: (source) => downsampleInTime(source, { count: 2 }, table),
  upsample: (source) => upsampleInTime(source, 4, table, { sum: true }),
  averageChannels: (source) => averageChannels(source, 2),
  compress: (source) => compressByRedundancy(source, { method: 'average', tolerance: 300 }),
  inflate: (source) =>
    inflateByRedundancy(pickSamples(source, { rows: range(0, 4) }), { tolerance: 300 }),
  stokes: (source) => toBasis(source, 'stokes'),
  equalization: (source) => removeEqualization(equalized(source)),
};

test.each(Object.entries(VIEWS))('%s: any request gives that part of the whole', (_, derive) => {
  const source = noiseDataset();
  const before = structuredClone(source.metadata);
  const view = derive(source);
  const whole = view.read();
  const anyOf = (length: number) =>
    fc.array(fc.nat(length - 1), { maxLength: 6 }).map((indices) => of(...indices));
  const requests = fc.record({
    rows: anyOf(whole.rowCount),
    channels: anyOf(whole.channelCount),
    polarizations: anyOf(whole.polarizationCount),
  });
  fc.assert(
    fc.property(requests, (request) => {
      const found = view.read(request);
      const expected = allocateBlock(found, view.precision);
      copySamples(whole, request, expected);
      expect(found.flags).toEqual(expected.flags);
      expect(found.sampleCounts).toEqual(expected.sampleCounts);
      expect(found.data.every((value, at) => Math.abs(value - expected.data[at]) < 1e-6)).toBe(
        true,
      );
    }),
  );
  expect(source.metadata).toEqual(before);
  expect(view.metadata.history).toMatch(/^Seeded noise\.\n.+ with Fringeworks\.$/);
});

test('a view that changes nothing is its source', () => {
  const source = noiseDataset();
  expect(selectVisibilities(source, { antennas: [0, 3, 11, 12], channels: [[0, Infinity]] })).toBe(
    source,
  );
});

test('conjugating by any convention and back gives the data back', () => {
  fc.assert(
    fc.property(
      anyNoiseOptions,
      fc.constantFrom(...BASELINE_CONVENTIONS),
      (options, convention) => {
        const source = noiseDataset(options);
        expectSameVisibilities(
          conjugateBaselines(conjugateBaselines(source, convention), 'ant1<ant2'),
          source,
          { data: 0 },
        );
      },
    ),
  );
});

test('a reversed baseline has the conjugate of yx as its xy, and needs both', () => {
  const source = noiseDataset();
  const request = (polarization: number) => ({
    rows: of(1),
    channels: of(2),
    polarizations: of(polarization),
  });
  const [real, imaginary] = source.read(request(3)).data;
  expect([...conjugateBaselines(source, 'ant2<ant1').read(request(2)).data]).toEqual([
    real,
    -imaginary,
  ]);
  expect(() => conjugateBaselines(noiseDataset({ polarizations: ['xy'] }), 'ant2<ant1')).toThrow(
    /turns xy into yx, which the data lack/,
  );
});

test('reordering every axis and back gives the data back', () => {
  fc.assert(
    fc.property(
      anyNoiseOptions,
      fc.constantFrom(...ROW_KEYS),
      fc.boolean(),
      (options, by, autosFirst) => {
        const source = noiseDataset(options);
        const mixed = reorderPolarizations(
          reorderChannels(reorderRows(source, { by, autosFirst }), { channels: 'descending' }),
          'casa',
        );
        const back = reorderPolarizations(
          reorderChannels(reorderRows(mixed, { by: 'time' }), { channels: 'ascending' }),
          'aips',
        );
        expectSameVisibilities(back, source, { data: 0 });
      },
    ),
  );
});

test('a sum less one of its terms is the other, flagged where either is', () => {
  const first = noiseDataset();
  const second = datasetFromBlock(first.metadata, noiseDataset({ seed: 2 }).read());
  const [ours, theirs] = [first.read(), second.read()];
  const back = combineVisibilities(
    combineVisibilities(first, second, 'sum'),
    second,
    'difference',
  ).read();
  back.data.forEach((value, at) => expect(value).toBeCloseTo(ours.data[at], 5));
  expect(back.flags).toEqual(ours.flags.map((flag, sample) => flag | theirs.flags[sample]));
  expect(() => combineVisibilities(first, noiseDataset({ startJd: 2459001 }), 'sum')).toThrow(
    /row 0 is baseline 0_0 at 2020-05-30.* in one/,
  );
});

test('a zero equalization coefficient flags its samples, and none is removed twice', () => {
  const removed = removeEqualization(equalized(noiseDataset()));
  expect([...removed.read({ rows: of(1), channels: of(0) }).flags]).toEqual([1, 1, 1, 1]);
  expect(() => removeEqualization(removed)).toThrow(/no equalization coefficients/);
});

test('windows with a polarization each become an ordinary axis', () => {
  const source = noiseDataset({ polarizations: ['xx', 'yy'], channelCount: 2 });
  const { data, flags, sampleCounts } = source.read();
  const block = allocateBlock(
    { ...shapeOf(source.metadata), channelCount: 4, polarizationCount: 1 },
    'single',
  );
  block.flags.forEach((_, to) => {
    const from = to - (to % 4) + [1, 3, 0, 2][to % 4];
    block.data.set(data.subarray(2 * from, 2 * from + 2), 2 * to);
    [block.flags[to], block.sampleCounts[to]] = [flags[from], sampleCounts[from]];
  });
  const channels = {
    frequency: Float64Array.of(150e6, 150.1e6, 150e6, 150.1e6),
    width: new Float64Array(4).fill(1e5),
    windowId: of(1, 1, 2, 2),
  };
  const flexible = datasetFromBlock(
    {
      ...source.metadata,
      channels,
      polarizations: ['yy'],
      windowPolarizations: { 1: 'yy', 2: 'xx' },
    },
    block,
  );
  expectSameVisibilities(toOrdinaryWindows(flexible), source, { data: 0 });
  const xx = (dataset: VisibilityDataset) => selectVisibilities(dataset, { polarizations: ['xx'] });
  expectSameVisibilities(xx(flexible), xx(source), { data: 0 });
});
