import { readdirSync, rmSync, truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { norm, subtract } from '../../science/numerics/vectors.ts';
import { datasetFromBlock, shapeOf } from '../../science/visibilities/dataset.ts';
import {
  expectDigest,
  expectPeerVisibilities,
  expectSameVisibilities,
} from '../../testing/digest.ts';
import { hasRealData, realData } from '../../testing/folders.ts';
import { noiseDataset } from '../../testing/visibilities.ts';
import peer from './fixtures/pyuvdata.json' with { type: 'json' };
import { openMiriad } from './read.ts';
import { type MiriadChanges, type MiriadRecord, miriadRecords } from './records.ts';
import { MiriadWriter } from './stream-writer.ts';
import { expectOnlyInputErrors } from '../../testing/damage.ts';
import { copyOf, fixture, newFolder, opened } from './testing/datasets.ts';
import { writeMiriad } from './write.ts';

const FIXTURES = ['drift-past-255', 'sources-and-windows', 'scaled-and-ragged'];

const numbersOf = (record: MiriadRecord, name: string) => record.get(name) as Float64Array;

function expectAsPyuvdata(folder: string, name: keyof typeof peer) {
  const dataset = opened(folder);
  const { rows, telescope, phaseCentres } = dataset.metadata;
  expectPeerVisibilities(dataset, peer[name], { data: 0, timeJd: 0, uvw: 1e-9 });
  expect(telescope.antennas.slice(0, 3).map((antenna) => antenna.name)).toEqual(peer[name].names);
  const centres = phaseCentres.map((centre) => [
    centre.name,
    centre.kind,
    'frame' in centre ? centre.frame : 'altaz',
  ]);
  expect(centres).toEqual(peer[name].centres);
  if (phaseCentres[0].kind !== 'unprojected') {
    for (const column of ['apparentRa', 'apparentDec', 'framePositionAngle'] as const) {
      expectDigest(rows[column], peer[name][column], 1e-7, column);
    }
  }
  return telescope.site;
}

test.each(FIXTURES)('%s, which pyuvdata wrote, is read as it reads it', (name) => {
  const key = `${name}.uv` as keyof typeof peer;
  expectAsPyuvdata(fixture(name), key).itrf.forEach((metres, axis) =>
    expect(metres).toBeCloseTo(peer[key].site[axis], 3),
  );
});

test
  .skipIf(!hasRealData)
  .each(['zen.2456865.60537.xy.uvcRREAA', 'zen.2457698.40355.xx.HH.uvcAA'] as const)(
  '%s is read as pyuvdata reads it',
  (name) => {
    const { itrf } = expectAsPyuvdata(realData('miriad', name), name);
    itrf.forEach((metres, axis) => expect(metres).toBeCloseTo(peer[name].site[axis], 3));
  },
);

test.skipIf(!hasRealData)(
  'ATCA data are read as pyuvdata reads them, but not put at sea level',
  () => {
    const folder = realData('miriad', 'atca_miriad');
    expect(expectAsPyuvdata(folder, 'atca_miriad').height).toBeCloseTo(237, 0);
    expect(opened(folder).warnings).toContain('(bandpass, gains, leakage) are not applied');
  },
);

test("pyuvdata's feeds, mounts and keywords are read", () => {
  const { telescope, keywords } = opened(fixture('drift-past-255')).metadata;
  const feeds = [
    { name: 'x', angle: 0 },
    { name: 'y', angle: Math.PI / 2 },
  ];
  expect(telescope.antennas[2]).toMatchObject({
    number: 255,
    diameter: 6.1,
    mount: 'alt-az',
    feeds,
  });
  expect(keywords).toEqual({ observer: 'nobody', cycles: 7, gain: 0.25, tuned: true });
  expect(opened(fixture('scaled-and-ragged')).metadata.keywords).toEqual({
    phasor: { real: 1.5, imaginary: -2 },
  });
});

test.each(FIXTURES)('any selection of %s is that part of the whole', (name) => {
  const dataset = opened(fixture(name));
  const whole = datasetFromBlock(dataset.metadata, dataset.read());
  const { rowCount, channelCount, polarizationCount } = shapeOf(dataset.metadata);
  const within = (length: number) => fc.int32Array({ min: 0, max: length - 1, maxLength: 8 });
  const anyRequest = fc.record({
    rows: within(rowCount),
    channels: within(channelCount),
    polarizations: within(polarizationCount),
  });
  fc.assert(
    fc.property(
      anyRequest,
      (request) => void expect(dataset.read(request)).toEqual(whole.read(request)),
    ),
  );
});

test('where only u and v are stored, w comes from the antennas', () => {
  const folder = copyOf('sources-and-windows', {
    edit: (record) => ({
      coord: numbersOf(record, 'coord').slice(0, 2),
      lst:
        numbersOf(record, 'lst')[0] +
        (1.0027379 * Math.PI * numbersOf(record, 'inttime')[0]) / 86_400,
    }),
  });
  expectSameVisibilities(opened(folder), opened(fixture('sources-and-windows')));
});

test("complex spectra are found among wide-band records, as in CARMA's files", () => {
  const folder = newFolder();
  const writer = new MiriadWriter(folder);
  for (const record of miriadRecords(fixture('sources-and-windows'))) {
    writer.set('wcorr', 'c', [9, 9, 9, 9]);
    writer.addFlags(Uint8Array.of(1, 0), 'wflags');
    writer.endRecord();
    for (const name of record.updated) {
      writer.set(name, name === 'corr' ? 'c' : record.typeOf(name)!, record.get(name)!);
    }
    writer.addFlags(record.flags!);
    writer.endRecord();
  }
  writer.finish();
  writer.close();
  expectPeerVisibilities(opened(folder), peer['sources-and-windows.uv'], { data: 0 });
});

test('uvw that point the other way are negated, and the data conjugated', () => {
  const flipped = opened(
    copyOf('drift-past-255', {
      edit: (record) => ({
        coord: numbersOf(record, 'coord').map((value) => -value),
        corr: numbersOf(record, 'corr').map((value, index) => (index % 2 ? -value : value)),
      }),
    }),
  );
  expectSameVisibilities(flipped, opened(fixture('drift-past-255')));
  expect(flipped.warnings).toContain('negated and the data conjugated');
});

test.each([
  ['unprojected', 2 * Math.PI * 1.0027],
  ['ephem', 0.02],
  ['sidereal', 0],
])('a source is %s when its RA moves by %f radians a day', (kind, rate) => {
  const edit = (record: MiriadRecord) => ({
    ra: 3.5 + rate * (numbersOf(record, 'time')[0] - 2459000.25),
  });
  const folder = copyOf('scaled-and-ragged', { edit });
  expect(opened(folder).metadata.phaseCentres[0].kind).toBe(kind);
  expect(opened(folder, { projected: false }).metadata.phaseCentres[0].kind).toBe('unprojected');
});

test("without antenna positions, a known telescope's are used and any other is refused", () => {
  const unplaced = (telescop: string) =>
    copyOf('scaled-and-ragged', { edit: () => ({ telescop, antpos: undefined as never }) });
  const [first, second] = opened(unplaced('HERA')).metadata.telescope.antennas;
  expect(norm(subtract(second.position, first.position))).toBeCloseTo(14.6, 1);
  expect(() => openMiriad(unplaced('Testbed'))).toThrow("expected the antennas' positions");
});

test('an epoch of NaN is taken as J2000', () => {
  const folder = copyOf('sources-and-windows', { edit: () => ({ epoch: NaN }) });
  expect(opened(folder).metadata.phaseCentres).toMatchObject([{ epoch: 2000 }, { epoch: 2000 }]);
});

test("a known telescope's site replaces that of a file with no altitude, unless declined", () => {
  const folder = copyOf('scaled-and-ragged', { items: { telescop: ['PAPER', 'a'] } });
  const corrected = opened(folder);
  expect(corrected.metadata.telescope.site.latitude).toBeCloseTo(-0.5362, 4);
  expect(corrected.warnings).toContain('not those of PAPER');
  expect(opened(folder, { useKnownSite: false }).metadata.telescope.site).toMatchObject({
    latitude: 0.6,
    height: 1073,
  });
});

test('missing flags, repeated records and Doppler tracking are warned of', () => {
  let shift = 0;
  const folder = copyOf('scaled-and-ragged', {
    edit: () => ({ pol: -1, sfreq: 0.2 + 1.5e-5 * shift++ }),
  });
  rmSync(join(folder, 'flags'));
  const dataset = opened(folder);
  expect(dataset.read().flags.some(Boolean)).toBe(false);
  expect(dataset.warnings).toMatch(/5 spectra repeat.*Doppler tracking.*no flags/s);
});

test.each<[string, MiriadChanges['edit']]>([
  ['expected 9 channels, found 37', () => ({ nchan: 9 })],
  ['"baseline": expected 256·a + b', () => ({ baseline: 3 })],
  ['"time": expected a Julian date', () => ({ time: 59000 })],
  ['"pol": expected a code', () => ({ pol: -9 })],
  ['"antpos": expected 3 values for each of the 2000000000 antennas', () => ({ nants: 2e9 })],
  ['"sfreq": expected 2000000000 values, found 1', () => ({ nspect: 2e9 })],
  ['expected a position for antenna 8', () => ({ baseline: 256 + 9 })],
  [
    'expected one set of frequencies',
    (record) => ({ sfreq: numbersOf(record, 'pol')[0] === -1 ? 5.5 : 9 }),
  ],
  ['expected spectra of type r, c or j, found none', () => ({ corr: undefined as never })],
])('a dataset that contradicts itself is refused: %s', (message, edit) => {
  expect(() => openMiriad(copyOf('scaled-and-ragged', { edit }))).toThrow(message);
});

test.each(['visdata', 'vartable', 'header'])('a dataset without its %s is refused', (item) => {
  const folder = copyOf('sources-and-windows');
  rmSync(join(folder, item));
  expect(() => openMiriad(folder)).toThrow(`found no "${item}" in it`);
});

test.each([
  ['visdata', 0, 'cut short'],
  ['visdata', 5000, 'cut short'],
  ['flags', 8, 'cut short'],
  ['header', 20, 'cut short'],
  ['vartable', 0, 'such as "d time", found ""'],
  ['vartable', 11, 'expected spectra of type r, c or j, found none'],
])('a %s of %i bytes is refused', (item, length, message) => {
  const folder = newFolder();
  writeMiriad(noiseDataset(), folder);
  truncateSync(join(folder, item), length);
  expect(() => openMiriad(folder)).toThrow(message);
});

test('visdata of another kind is refused', () => {
  const folder = copyOf('sources-and-windows');
  writeFileSync(join(folder, 'visdata'), 'SIMPLE  = T'.repeat(2000));
  expect(() => openMiriad(folder)).toThrow('visdata, byte 0: expected one of the');
});

test.each(FIXTURES)('damage to %s gives a message or data, and never a crash', (name) => {
  const folder = copyOf(name);
  const files = [...readdirSync(folder), 'visdata', 'visdata', 'visdata'].map((item) =>
    join(folder, item),
  );
  expectOnlyInputErrors(files, () => {
    const dataset = openMiriad(folder);
    dataset.read();
    dataset.close();
  });
});
