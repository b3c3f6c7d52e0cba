import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { range } from '../../science/numerics/indices.ts';
import { shapeOf } from '../../science/visibilities/dataset.ts';
import { expectPeerVisibilities, expectSameVisibilities } from '../../testing/digest.ts';
import { hasRealData, realData, scratchFolder } from '../../testing/folders.ts';
import { anyNoiseOptions, noiseDataset } from '../../testing/visibilities.ts';
import { selectVisibilities } from '../../science/visibilities/select.ts';
import { openVisibilities } from '../visibility-formats.ts';
import { withHdf5 } from '../hdf5/file.ts';
import pyuvdata from './fixtures/pyuvdata.json' with { type: 'json' };
import { openUvh5 } from './read.ts';
import { createUvh5, writeUvh5 } from './write.ts';

const EXACT = { data: 0, sampleCounts: 0, timeJd: 0, lst: 0, uvw: 0, frequency: 0, width: 0 };

function withOpened(path, action) {
  const dataset = openUvh5(path);
  try {
    action(dataset);
  } finally {
    dataset.close();
  }
}

test.skipIf(!hasRealData).each(Object.entries(pyuvdata))(
  '%s reads as it does in pyuvdata',
  (name, expected) => {
    withOpened(realData('uvh5', name), (dataset) =>
      expectPeerVisibilities(dataset, expected, EXACT),
    );
  },
);

test('any dataset comes back exactly, whole or by any selection', () => {
  const path = join(scratchFolder(), 'noise.uvh5');
  const anyIndices = (length) =>
    fc.array(fc.nat(length - 1), { maxLength: 8 }).map((list) => Int32Array.from(list));
  fc.assert(
    fc.property(anyNoiseOptions, fc.gen(), (options, generate) => {
      const original = noiseDataset(options);
      const { rowCount, channelCount, polarizationCount } = shapeOf(original.metadata);
      const request = {
        rows: generate(anyIndices, rowCount),
        channels: generate(anyIndices, channelCount),
        polarizations: generate(anyIndices, polarizationCount),
      };
      writeUvh5(original, path);
      withOpened(path, (dataset) => {
        expectSameVisibilities(dataset, original, EXACT);
        expect(dataset.read(request)).toEqual(original.read(request));
        expect(dataset.read({ rows: request.rows })).toEqual(original.read({ rows: request.rows }));
      });
    }),
  );
});

test('history, keywords, feeds and every kind of phase centre survive', () => {
  const path = join(scratchFolder(), 'rich.uvh5');
  const original = noiseDataset();
  const { metadata } = original;
  metadata.keywords = { obsid: 1061316296, note: 'étoile' };
  metadata.phaseCentres = [
    { id: 0, kind: 'unprojected', name: 'zenith', origin: 'file' },
    {
      id: 2,
      kind: 'sidereal',
      name: '3C 286',
      origin: 'user',
      ra: 3.5,
      dec: 0.5,
      frame: 'fk5',
      epoch: 2000,
      distanceParsec: 9,
    },
    { id: 3, kind: 'driftscan', name: 'south', origin: 'user', azimuth: 3, elevation: 1 },
    {
      id: 10,
      kind: 'ephem',
      name: 'Mars',
      origin: 'jpl',
      frame: 'icrs',
      timeJd: [2459000, 2459001],
      ra: [1, 1.01],
      dec: [0, 0.01],
    },
  ];
  writeUvh5(original, path);
  withOpened(path, ({ metadata: found }) => {
    expect(found.phaseCentres).toEqual(metadata.phaseCentres);
    expect(found.keywords).toEqual(metadata.keywords);
    expect(found.history).toBe(metadata.history);
    expect(found.telescope.antennas).toEqual(metadata.telescope.antennas);
  });
});

test('a file is written in parts in any order, and a part never written is flagged', () => {
  const path = join(scratchFolder(), 'parts.uvh5');
  const original = noiseDataset();
  const writer = createUvh5(path, original.metadata, 'single');
  writer.write(original.read({ rows: range(10, 30) }), 10);
  writer.write(original.read({ rows: range(0, 10), channels: range(2, 5) }), 0, 2);
  writer.close();
  withOpened(path, (dataset) => {
    const written = { channels: range(2, 5) };
    expect(dataset.read(written)).toEqual(original.read(written));
    const { flags, sampleCounts } = dataset.read({ rows: range(0, 10), channels: range(0, 2) });
    expect([new Set(flags), new Set(sampleCounts)]).toEqual([new Set([1]), new Set([0])]);
  });
});

test.each([
  ['Header/ant_1_array', BigInt64Array.of(99n), 'antenna 99 has data but is not listed'],
  [
    'Header/time_array',
    Float64Array.of(59000),
    'expected Julian dates from 1900 to 2099, found 59000',
  ],
  [
    'Header/polarization_array',
    BigInt64Array.of(17n),
    'expected AIPS polarization codes from -8 to 4, found 17',
  ],
  ['Header/phase_center_id_array', BigInt64Array.of(5n), 'phase centre 5 is not in the catalogue'],
  ['Header/antenna_numbers', BigInt64Array.of(3n), 'expected each antenna number once'],
])('a contradiction in %s is named', (item, value, message) => {
  const path = join(scratchFolder(), 'wrong.uvh5');
  writeUvh5(noiseDataset(), path);
  withHdf5(path, 'update', (file) => file.write(item, value, { start: [0], count: [1] }));
  expect(() => openUvh5(path)).toThrow(message);
});

test.each([6, 90])(
  'opening some baselines of %i antennas gives what selecting them gives',
  (count) => {
    const path = join(scratchFolder(), 'array.uvh5');
    const original = noiseDataset({ antennaNumbers: [...range(0, count)], channelCount: 2 });
    writeUvh5(original, path);
    const anyBaselines = fc.array(fc.tuple(fc.nat(5), fc.nat(5)), { minLength: 1, maxLength: 3 });
    const property = fc.property(anyBaselines, (baselines) => {
      const opened = openVisibilities(path, { baselines });
      expectSameVisibilities(opened, selectVisibilities(original, { baselines }), EXACT);
      opened.close();
    });
    fc.assert(property, { numRuns: 15 });
    expect(() => openVisibilities(path, { baselines: [[0, 999]] })).toThrow('no baseline 0_999');
  },
);
