import {
  cpSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  truncateSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, onTestFinished, test } from 'vitest';
import { DEGREE } from '../../science/constants.ts';
import { range } from '../../science/numerics/indices.ts';
import { datasetFromBlock, shapeOf } from '../../science/visibilities/dataset.ts';
import { expectPeerVisibilities } from '../../testing/digest.ts';
import { hasRealData, realData, scratchFolder } from '../../testing/folders.ts';
import { expectDamageExplained, unpacked } from '../casa-table/testing/archive.ts';
import { probeFile } from '../files/access.ts';
import { withFits } from '../fits/file.ts';
import { readImage } from '../fits/image.ts';
import { FitsTable } from '../fits/table.ts';
import { readMetafits } from './metafits.ts';
import { type MwaOptions, mwaReader, openMwa } from './read.ts';

// Observations, and pyuvdata's reading of them, from scripts/peers/mwa.py.
const folder = unpacked(join(import.meta.dirname, 'fixtures/observations.tar.gz'));
const peer = JSON.parse(readFileSync(join(import.meta.dirname, 'fixtures/pyuvdata.json'), 'utf8'));
const METAFITS = '1200000000.metafits';
const FIRST_FILE = '1200000000_20180114_ch100_000.fits';
const UNFLAGGED = {
  edgeWidth: 0,
  flagCentreChannel: false,
  flagStartSeconds: 0,
  flagIncompleteTimes: false,
};

const isReal = (name: string) => /^\d/.test(name);
const filesIn = (path: string) => readdirSync(path).map((name) => join(path, name));

function open(name: string | string[], options: MwaOptions = {}) {
  const warnings: string[] = [];
  const named = (name: string) =>
    isReal(name) ? realData('mwa', `${name}.metafits`) : join(folder, name, METAFITS);
  const dataset = openMwa(Array.isArray(name) ? name : [named(name)], {
    ...options,
    warn: (message) => warnings.push(message),
  });
  onTestFinished(() => dataset.close());
  return { ...dataset, warnings };
}

function copyOf(name: string) {
  const path = scratchFolder();
  cpSync(join(folder, name), path, { recursive: true });
  return path;
}

/** Changes the last card that has a keyword. */
function setCard(path: string, keyword: string, value: string | number) {
  const bytes = readFileSync(path);
  const start = `${keyword.padEnd(8)}= `;
  bytes.write(`${start}${value}`.padEnd(80), bytes.lastIndexOf(start), 'latin1');
  writeFileSync(path, bytes);
}

describe('as pyuvdata reads it', () => {
  for (const key of Object.keys(peer)) {
    test.skipIf(isReal(key) && !hasRealData)(key, () => {
      const [name, options] = key.split(' ');
      const dataset = open(name, JSON.parse(options));
      expectPeerVisibilities(dataset, peer[key]);
      expect([...new Set(dataset.metadata.channels.windowId)]).toEqual(peer[key].windows);
    });
  }
});

test.each([
  ['legacy', UNFLAGGED],
  ['legacy', { correctVanVleck: true }],
  ['corrected', UNFLAGGED],
])('any selection of %s is that part of the whole', (name, options) => {
  const dataset = open(name, options);
  const whole = datasetFromBlock(dataset.metadata, dataset.read());
  const { rowCount, channelCount } = shapeOf(dataset.metadata);
  const some = (count: number) => fc.int32Array({ min: 0, max: count - 1 });
  fc.assert(
    fc.property(some(rowCount), some(channelCount), some(4), (rows, channels, polarizations) => {
      expect(dataset.read({ rows, channels, polarizations })).toEqual(
        whole.read({ rows, channels, polarizations }),
      );
    }),
    { numRuns: 25 },
  );
});

test('what MWAX has already done is not done again', () => {
  const done = open('corrected', { correctCableLengths: true, removeDigitalGains: false });
  const raw = open('mwax', {
    correctCableLengths: false,
    removeCoarseBand: false,
    removeDigitalGains: false,
  });
  expect(done.read().data).toEqual(raw.read().data);
  expect(done.warnings[0]).toContain('already corrected the cable lengths');
  expect(done.metadata.phaseCentres).toMatchObject([
    { kind: 'sidereal', ra: 61 * DEGREE, dec: -20 * DEGREE },
  ]);
});

test("Birli's flags fall on the time that they are dated", () => {
  const options = { ...UNFLAGGED, keepFlaggedTiles: true };
  const flagsAt = (time: number) => {
    const request = {
      rows: range(15 * time, 15 * time + 3),
      channels: range(0, 16),
      polarizations: range(0, 1),
    };
    return open('corrected', options).read(request).flags;
  };
  const stored = withFits(join(folder, 'corrected/1200000000_ch100.mwaf'), (file) =>
    new FitsTable(file.hdu(1)).bits('FLAGS', [0, 3]),
  );
  expect(stored).toContain(1);
  expect(flagsAt(1)).toEqual(stored);
  expect([...flagsAt(0), ...flagsAt(3)]).not.toContain(1);
});

test('coarse channels that are not adjacent keep their own frequencies', () => {
  const path = copyOf('mwax');
  setCard(join(path, METAFITS), 'CHANNELS', "'62,100,102,187'");
  const { frequency } = open(filesIn(path)).metadata.channels;
  expect([frequency[8], frequency[24]]).toEqual([100 * 1.28e6, 102 * 1.28e6]);
});

test.skipIf(!hasRealData)('a flagged tile that pyuvdata keeps is dropped on request', () => {
  const rowCounts = [undefined, false].map(
    (keepFlaggedTiles) => shapeOf(open('1320409688', { keepFlaggedTiles }).metadata).rowCount,
  );
  expect(rowCounts).toEqual([(128 * 129) / 2, (127 * 128) / 2]);
});

test('a metafits gives the tiles, their dead dipoles and the pointing', () => {
  const { tiles, delays, pointing, coarseChannels } = readMetafits(join(folder, 'mwax', METAFITS));
  expect(tiles.map(({ number }) => number)).toEqual([1, 3, 5, 7, 9]);
  for (const chain of tiles.flatMap(({ x, y }) => [x, y]))
    expect(chain.delays.indexOf(32)).toBe(chain.input);
  expect(tiles[0].x.electricalLength).toBeCloseTo(0.25 * 1.204, 12);
  expect([delays, coarseChannels]).toEqual([Array(16).fill(2), [100, 101, 102, 103]]);
  expect(pointing.elevation).toBeCloseTo(80 * DEGREE, 12);
});

test('one file brings its companions, and a list is taken as it is', () => {
  const inFolder = (name: string) => join(folder, 'mwax', name);
  expect(shapeOf(open([inFolder(FIRST_FILE)]).metadata)).toMatchObject({
    rowCount: 40,
    channelCount: 32,
  });
  expect(shapeOf(open([FIRST_FILE, METAFITS].map(inFolder)).metadata)).toMatchObject({
    rowCount: 20,
    channelCount: 16,
  });
  const files = filesIn(join(folder, 'corrected'));
  expect(files.every((path) => mwaReader.recognises(probeFile(path)))).toBe(true);
  expect(mwaReader.recognises(probeFile(join(folder, 'rice.fits')))).toBe(false);
  expect(mwaReader.group!(files)).toEqual([files]);
  expect(mwaReader.group!([files[1]])[0].sort()).toEqual(files.sort());
});

test.each<[string, (path: (name: string) => string) => void]>([
  ['expected one metafits file, found none', (path) => rmSync(path(METAFITS))],
  [
    'found 1200000000.metafits and copy.metafits',
    (path) => cpSync(path(METAFITS), path('copy.metafits')),
  ],
  ['the file is truncated', (path) => truncateSync(path(FIRST_FILE), 8000)],
  ['expected HDU 1, found none', (path) => truncateSync(path(FIRST_FILE), 2880)],
  ['the file is empty', (path) => truncateSync(path(FIRST_FILE), 0)],
  [
    'expected an MWA correlator, metafits or mwaf file',
    (path) => writeFileSync(path(FIRST_FILE), 'Not found'),
  ],
  [
    'only the name tells the coarse channel',
    (path) => renameSync(path(FIRST_FILE), path('data.fits')),
  ],
  [
    'a coarse channel among 100, 101, 102, 103',
    (path) => renameSync(path(FIRST_FILE), path('a_ch055_000.fits')),
  ],
  [
    'it repeats the channel and time',
    (path) => cpSync(path(FIRST_FILE), path('copy_ch100_000.fits')),
  ],
  [
    'expected observation 1200000000, found 1200000008',
    (path) => setCard(path(FIRST_FILE), 'OBSID', 1200000008),
  ],
  ['expected integrations of 0.5 s', (path) => setCard(path(METAFITS), 'INTTIME', 0.5)],
  [
    '8 fine channels of the metafits, found an image of 128 × 15',
    (path) => setCard(path(METAFITS), 'FINECHAN', 160),
  ],
  [
    'expected flags for 5 tiles and 16 fine channels',
    (path) => cpSync(join(folder, 'legacy/1200000000_02.mwaf'), path('a.mwaf')),
  ],
])('a fault is named: %s', (message, spoil) => {
  const path = copyOf('mwax');
  spoil((name) => join(path, name));
  expect(() => openMwa(filesIn(path))).toThrow(message);
});

test('a metafits alone, and options that cannot be met, are explained', () => {
  const alone = join(scratchFolder(), METAFITS);
  cpSync(join(folder, 'mwax', METAFITS), alone);
  expect(mwaReader.group!([alone])).toEqual([]);
  expect(() => open([alone])).toThrow(
    'no correlator file of observation 1200000000 lies beside it',
  );
  expect(() => open('mwax', { useMwafFlags: true })).toThrow('found none for 100, 102');
  expect(() => open('mwax', { correctVanVleck: true })).toThrow('for the legacy correlator');
  expect(() => open('mwax', { edgeWidth: -1 })).toThrow('zero or more');
});

test.each([
  ['corrected', 200],
  ['legacy', 24],
])('damage to %s is explained or harmless', (name, rounds) => {
  expectDamageExplained(join(folder, name), rounds, () => {
    const dataset = openMwa(filesIn(join(folder, name)));
    try {
      dataset.read({ rows: range(0, shapeOf(dataset.metadata).rowCount).subarray(-10) });
    } finally {
      dataset.close();
    }
  });
});

test('images that astropy compressed with Rice equal their plain twins', () => {
  withFits(join(folder, 'rice.fits'), (file) => {
    const box = { start: [5, 1], count: [40, 3] };
    for (const index of [1, 3, 5]) {
      expect(readImage(file.hdu(index + 1))).toEqual(readImage(file.hdu(index)));
      expect(readImage(file.hdu(index + 1), box)).toEqual(readImage(file.hdu(index), box));
    }
    expect(() => readImage(file.hdu(7))).toThrow(/found GZIP_1.*funpack/);
  });
});
