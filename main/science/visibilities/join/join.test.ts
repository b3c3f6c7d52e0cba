import fc from 'fast-check';
import { expect, test, vi } from 'vitest';
import { expectSameVisibilities } from '../../../testing/digest.ts';
import { anyNoiseOptions, noiseDataset } from '../../../testing/visibilities.ts';
import { indicesWhere, range } from '../../numerics/indices.ts';
import { shapeOf } from '../dataset.ts';
import type { VisibilityMetadata } from '../metadata.ts';
import { pickSamples, viewOf } from '../view.ts';
import { joinVisibilities } from './join.ts';

const of = (...indices: number[]) => Int32Array.from(indices);

function changed(
  changes: Partial<VisibilityMetadata>,
  source = noiseDataset({ startJd: 2459001 }),
) {
  return viewOf(source, { ...source.metadata, ...changes });
}

test('pieces cut along every axis, in any order, join to the whole', () => {
  fc.assert(
    fc.property(anyNoiseOptions, fc.nat(), fc.infiniteStream(fc.nat()), (options, salt, stream) => {
      const whole = noiseDataset(options);
      const shape = shapeOf(whole.metadata);
      const halves = (length: number) =>
        [0, 1]
          .map((half) => indicesWhere(length, (index) => ((salt >> (index % 30)) & 1) === half))
          .filter((half) => half.length > 0);
      const pieces = halves(shape.rowCount)
        .flatMap((rows) => halves(shape.channelCount).map((channels) => ({ rows, channels })))
        .flatMap((cut) =>
          halves(shape.polarizationCount).map((polarizations) => ({ ...cut, polarizations })),
        )
        .map((cut) => ({ piece: pickSamples(whole, cut), rank: stream.next().value as number }))
        .sort((a, b) => a.rank - b.rank);
      expectSameVisibilities(joinVisibilities(pieces.map(({ piece }) => piece)), whole, {
        data: 0,
      });
    }),
  );
});

test('what no part holds is flagged with zero count, and a later join may fill it', () => {
  const whole = noiseDataset({ timeCount: 2, channelCount: 2, polarizations: ['xx'] });
  const piece = (time: number, channel: number) =>
    pickSamples(whole, { rows: range(10 * time, 10 * time + 10), channels: of(channel) });
  const diagonal = joinVisibilities([piece(0, 0), piece(1, 1)]);
  const gap = diagonal.read({ rows: of(3), channels: of(1) });
  expect([...gap.data, ...gap.flags, ...gap.sampleCounts]).toEqual([0, 0, 1, 0]);
  expectSameVisibilities(joinVisibilities([piece(0, 1), diagonal, piece(1, 0)]), whole);
});

test('a read touches only the parts that hold it', () => {
  const parts = [0, 1, 2].map((day) => noiseDataset({ startJd: 2459000 + day }));
  const reads = parts.map((part) => vi.spyOn(part, 'read'));
  joinVisibilities(parts).read({ rows: range(31, 35) });
  expect(reads.map((read) => read.mock.calls.length)).toEqual([0, 1, 0]);
});

test('single and double precision join as double', () => {
  const joined = joinVisibilities([
    noiseDataset(),
    noiseDataset({ startJd: 2459001, precision: 'double' }),
  ]);
  expect(joined.read({ rows: of(0) }).data).toBeInstanceOf(Float64Array);
});

test('antennas, phase centres, keywords and history are merged', () => {
  const later = changed(
    {
      phaseCentres: [{ id: 0, kind: 'driftscan', name: 'south', azimuth: 3, elevation: 1 }],
      keywords: { A: 2, B: 3 },
      history: 'Seeded noise.\nLater.',
    },
    noiseDataset({ startJd: 2459001, antennaNumbers: [0, 3, 11, 12, 40] }),
  );
  const { metadata } = joinVisibilities([changed({ keywords: { A: 1 } }, noiseDataset()), later]);
  expect(metadata.telescope.antennas.map(({ number }) => number)).toEqual([0, 3, 11, 12, 40]);
  expect(metadata.phaseCentres.map(({ id, name }) => `${id} ${name}`)).toEqual([
    '0 zenith',
    '1 south',
  ]);
  expect([...metadata.rows.phaseCentreId.subarray(29, 31)]).toEqual([0, 1]);
  expect(metadata.keywords).toEqual({ A: 1, B: 3 });
  expect(metadata.history).toBe('Seeded noise.\nLater.\nJoined 2 datasets with Fringeworks.');
});

test.each([
  [
    /a and b cannot be joined: they overlap. Both hold baseline 0_0 at 2020-05-30T18/,
    noiseDataset(),
  ],
  [/units are Jy and uncalib/, changed({ units: 'uncalib' })],
  [/xx \+ yy in one and half that/, changed({ polarizationConvention: 'avg' })],
  [/antenna 0 at places [\d.]+ m apart/, noiseDataset({ seed: 2, startJd: 2459001 })],
  [
    /is 100000 Hz wide in one and 50000 Hz/,
    changed({
      channels: { ...noiseDataset().metadata.channels, width: new Float64Array(5).fill(5e4) },
    }),
  ],
  [
    /phased to "zenith" in one/,
    changed(
      { phaseCentres: [{ id: 0, kind: 'driftscan', name: 'south', azimuth: 3, elevation: 1 }] },
      noiseDataset({ polarizations: ['rr'] }),
    ),
  ],
  [/b holds baseline 0_3 at .* twice/, pickSamples(changed({}), { rows: of(1, 1) })],
])('refuses with %s', (message, other) => {
  expect(() => joinVisibilities([noiseDataset(), other], { names: ['a', 'b'] })).toThrow(message);
});
