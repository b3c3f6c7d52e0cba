import { copyFileSync, readFileSync, writeFileSync } from 'node:fs';
import { extname, join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, onTestFinished, test } from 'vitest';
import { type GainDataset, gainsFromBlock, gainShapeOf } from '../science/gains/dataset.ts';
import { delaysToGains } from '../science/gains/delays.ts';
import { pickGains } from '../science/gains/pick.ts';
import { anyGainOptions, noiseGains } from '../science/gains/testing/gains.ts';
import { summariseGains } from '../tasks/summaries/gains.ts';
import { expectDigest } from '../testing/digest.ts';
import { hasRealData, realData, scratchFolder } from '../testing/folders.ts';
import {
  expectExplainedDamage,
  fitsverify,
  hasFitsverify,
  withCards,
} from './fits/testing/damage.ts';
import type { Card } from './fits/write-cards.ts';
import { type ColumnData, writeTable } from './fits/write-table.ts';
import { writeFits, writeImage } from './fits/writer.ts';
import fromDelays from './fixtures/gains/from-delays.json' with { type: 'json' };
import real from './fixtures/gains/real.json' with { type: 'json' };
import written from './fixtures/gains/written.json' with { type: 'json' };
import { areGains, gainWriterFor, openGains } from './gain-formats.ts';
import { withHdf5 } from './hdf5/file.ts';
import { writeIntegers } from './hdf5/values.ts';

const fixture = (name: string) => join(import.meta.dirname, 'fixtures', 'gains', name);

function opened(paths: string | string[]) {
  const gains = openGains(paths);
  onTestFinished(() => gains.close());
  return gains;
}

function roundTrip(gains: GainDataset, extension: string) {
  const path = join(scratchFolder(), `written${extension}`);
  const warnings: string[] = [];
  gainWriterFor(path)(gains, path, undefined, (message) => warnings.push(message));
  return { path, warnings, back: opened(path) };
}

const TOLERANCES = {
  timeJd: 1e-9,
  lst: 1e-7,
  frequency: 1e-3,
  width: 1e-3,
  antennaPositions: 1e-3,
};

function expectAsPeer(gains: GainDataset, expected, valueTolerance = 0) {
  const { antennas, times, channels, telescope } = gains.metadata;
  const found = {
    ...gains.read(),
    ...channels,
    antennas,
    timeJd: times.rangeJd ?? times.timeJd,
    lst: times.lstRange ?? times.lst,
    integrationTime: times.integrationTime,
    antennaPositions: telescope.antennas.flatMap(({ position }) => position),
  };
  expect(summariseGains('', gains.metadata)).toMatchObject(expected.summary);
  expect([!found.quality, !found.totalQuality]).toEqual([
    !expected.arrays.quality,
    !expected.arrays.totalQuality,
  ]);
  for (const [name, digest] of Object.entries(expected.arrays)) {
    expectDigest(found[name], digest, TOLERANCES[name] ?? valueTolerance, name);
  }
}

describe('equals pyuvdata', () => {
  test.skipIf(!hasRealData).each(Object.entries(real))('on %s', (name, expected) => {
    expectAsPeer(opened(realData(name)), expected, 1e-12);
  });

  test.each(Object.entries(written))('on %s, and on our copy of it', (name, expected) => {
    const gains = opened(fixture(name));
    expectAsPeer(gains, expected);
    const { back, path, warnings } = roundTrip(gains, extname(name));
    expectAsPeer(back, expected);
    expect(back.metadata.keywords).toEqual({ NITER: 7, SOLVER: 'omnical' });
    expect([back.metadata.provenance, warnings]).toEqual([gains.metadata.provenance, []]);
    if (hasFitsverify && name.endsWith('fits')) expect(fitsverify(path)).toEqual([]);
  });

  test.each(['minus', 'plus'] as const)('in turning delays into gains (%s)', (convention) => {
    const { channels } = opened(fixture('sky.calh5')).metadata;
    expectAsPeer(
      delaysToGains(opened(fixture('delay.calfits')), channels, convention),
      fromDelays[convention],
      1e-12,
    );
  });
});

describe.each(['.calfits', '.calh5'])('%s', (extension) => {
  test('gives back any part of any gains', () => {
    const property = fc.property(anyGainOptions, fc.gen(), (options, generate) => {
      const gains = noiseGains(options);
      const { back } = roundTrip(gains, extension);
      const shape = gainShapeOf(gains.metadata);
      const [antennas, channels, times, jones] = Object.values(shape).map((length) =>
        generate(fc.int32Array, { min: 0, max: length - 1, maxLength: 4 }),
      );
      for (const request of [{}, { antennas, channels, times, jones }]) {
        const expected = gains.read(request);
        if (expected.flags.length > 0) expect(back.read(request)).toEqual(expected);
      }
      expect(back.metadata).toMatchObject({
        antennas: gains.metadata.antennas,
        channels: gains.metadata.channels,
        history: 'Seeded noise.',
      });
    });
    fc.assert(property);
  });

  test('streams gains that are larger than one piece', () => {
    const gains = noiseGains({
      antennaNumbers: [1, 2],
      channelCount: 700,
      timeCount: 200,
      hasTotalQuality: true,
    });
    const [found, expected] = [roundTrip(gains, extension).back, gains].map((each) => each.read());
    for (const name of ['values', 'flags', 'quality', 'totalQuality']) {
      expect(Buffer.from(found[name].buffer).equals(Buffer.from(expected[name].buffer)), name).toBe(
        true,
      );
    }
  });

  test('keeps unknown feeds unknown, and says what others will find', () => {
    const gains = noiseGains();
    const metadata = structuredClone(gains.metadata);
    for (const antenna of metadata.telescope.antennas) delete antenna.feeds;
    const { back, warnings } = roundTrip(gainsFromBlock(metadata, gains.read()), extension);
    expect([back.metadata.telescope.antennas[0].feeds, back.metadata.keywords]).toEqual([
      undefined,
      {},
    ]);
    expect(warnings).toEqual([expect.stringMatching(/x pointing east/)]);
  });
});

test('an early calfits file has five axes, input flags, and no site or style', () => {
  const path = join(scratchFolder(), 'early.calfits');
  const cards: Card[] = Object.entries({
    TELESCOP: 'PAPER',
    XORIENT: 'E',
    CALTYPE: 'gain',
    GNCONVEN: 'divide',
    INTTIME: 10,
    CHWIDTH: 1e5,
    CRVAL2: -5,
    CDELT2: -1,
    CRVAL3: 2457000.5,
    CDELT3: 1e-4,
    CRVAL4: 1e8,
    CDELT4: 1e5,
  });
  const columns: ColumnData[] = [
    { name: 'ANTNAME', type: 'A', values: ['a', 'b'] },
    { name: 'ANTINDEX', type: 'D', values: [4, 9] },
    { name: 'ANTARR', type: 'D', values: [9, -1] },
  ];
  writeFits(path, (writer) => {
    writeImage(writer, { bitpix: -64, axes: [5, 1, 1, 2, 1], cards }, [
      [1, 2, 0, 1, 0.5, 3, 4, 1, 0, 0.25],
    ]);
    writeTable(writer, { name: 'ANTENNAS', rowCount: 2, columns });
  });
  const gains = opened(path);
  const { values, flags, quality } = gains.read();
  expect([[...values], [...flags], [...quality!]]).toEqual([
    [1, 2, 3, 4],
    [0, 1],
    [0.5, 0.25],
  ]);
  expect(summariseGains('', gains.metadata)).toMatchObject({
    site: { latitudeDeg: expect.closeTo(-30.7215, 3) },
    style: 'redundant',
    xOrientation: 'east',
    frequencyRange: [1e8, 1.001e8],
  });
});

test.skipIf(!hasRealData)('consecutive files open as one', () => {
  const paths = ['45361', '44615'].map((time) =>
    realData('hera-smooth', `zen.2458101.${time}.xx.HH.uv.abs.calfits_54x_only`),
  );
  const [joined, later, earlier] = [paths, ...paths].map(
    (each) => opened(each).metadata.times.timeJd,
  );
  expect([...joined]).toEqual([...earlier, ...later]);
});

test('a folder is gains unless it also holds visibilities', () => {
  const folder = scratchFolder();
  copyFileSync(fixture('sky.calfits'), join(folder, 'a'));
  expect([areGains(folder), opened(folder).format]).toEqual([true, 'calfits']);
  copyFileSync(join(import.meta.dirname, 'uvfits', 'fixtures', 'plain.uvfits'), join(folder, 'b'));
  expect(areGains(folder)).toBe(false);
});

describe('explains', () => {
  test('what calfits cannot hold', () => {
    const uneven = Int32Array.of(0, 1, 3);
    const gains = noiseGains({ timeCount: 4 });
    expect(() => roundTrip(pickGains(gains, { times: uneven }), '.calfits')).toThrow(
      /evenly spaced times, and these are up to 5 s from even/,
    );
    expect(() => roundTrip(pickGains(gains, { channels: uneven }), '.calfits')).toThrow(
      /evenly spaced frequencies/,
    );
    expect(() => roundTrip(opened(fixture('delay-bands.calh5')), '.calfits')).toThrow(
      /one spectral window/,
    );
  });

  test.each([
    [{ NAXIS4: '2000000000' }, /truncated or its header is wrong/],
    [
      { NAXIS3: '4', NAXIS4: '3' },
      /TOTQLTY\): expected 2 × 4 × 3 \(Jones terms × times × channels\), found 2 × 3 × 4/,
    ],
    [{ CALTYPE: "'leakage'" }, /keyword CALTYPE: expected gain or delay, found "leakage"/],
    [{ CALTYPE: "'delay'" }, /expected one spectral window/],
    [{ CRVAL3: '59000' }, /keyword CRVAL3: expected Julian dates/],
    [{ CRVAL2: '2' }, /expected Jones terms/],
    [{ EXTNAME: "'OTHER'" }, /expected an HDU named "ANTENNAS"/],
  ])('a calfits header with %o', (cards, message) => {
    expect(() => openGains(withCards(fixture('sky.calfits'), cards))).toThrow(message);
  });

  test.each(['sky.calfits', 'delay.calfits'])('any damage to %s', (name) => {
    expectExplainedDamage(fixture(name), openGains);
  });

  test('a calh5 file that is cut short or contradicts itself', () => {
    const path = join(scratchFolder(), 'gains.calh5');
    const bytes = readFileSync(fixture('sky.calh5'));
    fc.assert(
      fc.property(fc.integer({ min: 100, max: bytes.length - 1 }), (length) => {
        writeFileSync(path, bytes.subarray(0, length));
        expect(() => openGains(path)).toThrow(/gains.calh5: the file is truncated/);
      }),
    );
    writeFileSync(path, bytes);
    withHdf5(path, 'update', (file) => writeIntegers(file, 'Header/scan_number_array', [1, 2]));
    expect(() => openGains(path)).toThrow(
      /Header\/scan_number_array: expected .*\(3\).*found shape \(2\)/,
    );
    writeFileSync(path, bytes);
    withHdf5(path, 'update', (file) =>
      file.write('Header/ant_array', BigInt64Array.of(0n, 9n, 7n)),
    );
    expect(() => openGains(path)).toThrow(
      /Header\/ant_array: antenna 9 is listed twice, or is not one of the telescope's/,
    );
  });

  test('visibilities given as gains', () => {
    const path = join(import.meta.dirname, 'uvfits', 'fixtures', 'plain.uvfits');
    expect(() => openGains(path)).toThrow(
      /expected gains \(calfits, calh5, fhd-cal\), found something else/,
    );
  });
});
