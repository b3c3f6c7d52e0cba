import { cpSync, readFileSync, rmSync, truncateSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, onTestFinished, test } from 'vitest';
import { datasetFromBlock, shapeOf } from '../../science/visibilities/dataset.ts';
import { expectDigest, expectPeerVisibilities } from '../../testing/digest.ts';
import { hasRealData, realData, scratchFolder } from '../../testing/folders.ts';
import { expectDamageExplained, unpacked } from '../casa-table/testing/archive.ts';
import { probeFile } from '../files/access.ts';
import { type MeasurementSetOptions, measurementSetReader, openMeasurementSet } from './read.ts';

// Sets, and pyuvdata's reading of them, from scripts/peers/measurement_sets.py.
const folder = unpacked(join(import.meta.dirname, 'fixtures/sets.tar.gz'));
const peer = JSON.parse(readFileSync(join(import.meta.dirname, 'fixtures/pyuvdata.json'), 'utf8'));

function open(name: string, options: MeasurementSetOptions = {}) {
  const warnings: string[] = [];
  const path = name.startsWith('ms/') ? realData(name) : join(folder, name);
  const dataset = openMeasurementSet(path, {
    ...options,
    warn: (message) => warnings.push(message),
  });
  onTestFinished(() => dataset.close());
  return { ...dataset, warnings };
}

function readWhole(path: string) {
  const dataset = openMeasurementSet(path);
  try {
    dataset.read();
  } finally {
    dataset.close();
  }
}

describe('as pyuvdata reads it', () => {
  for (const key of Object.keys(peer)) {
    test.skipIf(key.startsWith('ms/') && !hasRealData)(key, () => {
      const [name, choice] = key.split(' ');
      const dataset = open(
        name,
        choice === 'all' ? { spectralWindows: [0, 1, 2] } : { dataColumn: choice },
      );
      const expected = peer[key];
      expectPeerVisibilities(dataset, expected);
      const { rows, telescope, channels, units } = dataset.metadata;
      expectDigest(rows.apparentRa, expected.apparentRa, 1e-7, 'apparent RA');
      expectDigest(rows.apparentDec, expected.apparentDec, 1e-7, 'apparent declination');
      expectDigest(rows.phaseCentreId, expected.centreIds, 0, 'centres');
      expectDigest(rows.scanNumber!, expected.scans, 0, 'scans');
      const angles = telescope.antennas.flatMap(({ feeds }) => feeds!.map(({ angle }) => angle));
      expectDigest(angles, expected.feedAngles, 1e-9, 'feed angles');
      const { name: antenna, mount, feeds } = telescope.antennas.at(-1)!;
      expect([telescope.name, antenna, mount, feeds![0].name]).toEqual(expected.labels);
      expect([...new Set(channels.windowId)]).toEqual(expected.windows);
      expect(units).toBe(expected.units);
    });
  }
});

test.each(['alma.ms', 'mixed.ms', 'meerkat.ms', 'selection.ms'])(
  'any selection of %s is that part of the whole',
  (name) => {
    const dataset = open(name);
    const whole = datasetFromBlock(dataset.metadata, dataset.read());
    const { rowCount, channelCount, polarizationCount } = shapeOf(dataset.metadata);
    const some = (count: number) => fc.int32Array({ min: 0, max: count - 1 });
    const anyRequest = fc.record(
      {
        rows: some(rowCount),
        channels: some(channelCount),
        polarizations: some(polarizationCount),
      },
      { requiredKeys: [] },
    );
    fc.assert(
      fc.property(
        anyRequest,
        (request) => void expect(dataset.read(request)).toEqual(whole.read(request)),
      ),
    );
  },
);

test('a writer that says one direction and uses the other is found out by the antennas', () => {
  const [contrary, plain] = [open('contrary.ms'), open('pyuvdata-casa.ms')];
  expect(contrary.warnings).toEqual([
    expect.stringContaining('negatives of those from its antennas'),
  ]);
  expect(plain.warnings).toEqual([]);
  expect(contrary.read()).toEqual(plain.read());
});

test('history, keywords and conventions survive', () => {
  const { history, keywords, polarizationConvention, phaseCentres } = open('pyuvdata.ms').metadata;
  expect(history).toContain('Made for a test.');
  expect(keywords).toMatchObject({ PROJECT: 'fringes', GAIN: 2.5, DATA_COL: 'DATA' });
  expect(keywords).not.toHaveProperty('ANTENNA');
  expect(polarizationConvention).toBe('avg');
  expect(phaseCentres.map(({ kind }) => kind).sort()).toEqual(['ephem', 'sidereal']);
  expect(open('one-each.ms').metadata.windowPolarizations).toEqual({ 0: 'xx', 1: 'yy' });
});

test('windows of one channel are left out with a word, unless they are named', () => {
  expect(open('alma.ms').warnings).toEqual([expect.stringContaining('left out (1)')]);
  expect([...open('alma.ms', { spectralWindows: [1] }).metadata.channels.frequency]).toEqual([
    1.1e9,
  ]);
  expect(() => open('alma.ms', { spectralWindows: [4] })).toThrow('found data only in 0, 1, 2');
});

test('a mosaic keeps its pointings, a polynomial moves, and FLAG_ROW flags its row', () => {
  expect(() => open('mosaic.ms')).toThrow('expected one subarray, found 0, 1');
  const mosaic = open('mosaic.ms', { subarray: 0 });
  expect(mosaic.metadata.phaseCentres).toMatchObject([
    { id: 0, ra: 1 },
    { id: 1, ra: 2 },
    { id: 2, kind: 'ephem', ra: [expect.closeTo(3.0016, 9)], dec: [expect.closeTo(-0.3968, 9)] },
  ]);
  expect([...mosaic.metadata.rows.phaseCentreId].join('')).toBe('000000222222');
  expect([...mosaic.read({ channels: Int32Array.of(1) }).flags].join('')).toBe('000010000000');
});

test('Dysco is refused only when its samples are asked for', () => {
  const dataset = open('dysco.ms');
  expect(shapeOf(dataset.metadata).rowCount).toBe(18);
  expect(() => dataset.read()).toThrow('column DATA: it is stored by DyscoStMan');
  expect(open('dysco.ms', { dataColumn: 'MODEL_DATA' }).read().rowCount).toBe(18);
});

test('faults are named when the set is opened', () => {
  expect(() => open('contradictory.ms')).toThrow(
    'expected 4 × 3 values in row 0, as its data description says, found 4 × 2',
  );
  expect(() => open('gmrt.ms', { dataColumn: 'MODEL_DATA' })).toThrow(
    'expected a column MODEL_DATA, found DATA.',
  );
  expect(() => open('gmrt.ms', { dataColumn: 'WEIGHT' })).toThrow(
    'expected values of type complex64',
  );
  expect(() => open('gmrt.ms/ANTENNA')).toThrow('found a casacore table of something else');
  const path = join(scratchFolder(), 'copy.ms');
  cpSync(join(folder, 'gmrt.ms'), path, { recursive: true });
  truncateSync(join(path, 'table.f0i'), 500);
  expect(() => openMeasurementSet(path)).toThrow(
    /table.f0i: expected at least \d+ bytes, found 500/,
  );
  rmSync(join(path, 'FIELD'), { recursive: true });
  expect(() => openMeasurementSet(path)).toThrow('with its FIELD table, found none');
  rmSync(join(path, 'table.dat'));
  expect(measurementSetReader.recognises(probeFile(path))).toBe(true);
  expect(() => openMeasurementSet(path)).toThrow('table.dat: this part of the table is missing');
  expect(measurementSetReader.recognises(probeFile(folder))).toBe(false);
});

test.each(['alma.ms', 'pyuvdata.ms'])('damage to %s is explained or harmless', (name) => {
  const path = join(folder, name);
  expectDamageExplained(path, 120, () => readWhole(path));
});
