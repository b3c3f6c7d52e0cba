import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { isoFromJd } from '../../science/astrometry/time.ts';
import { datasetFromBlock, shapeOf } from '../../science/visibilities/dataset.ts';
import { expectDigest, expectPeerVisibilities } from '../../testing/digest.ts';
import { hasRealData, realData, scratchFolder } from '../../testing/folders.ts';
import { expectExplainedDamage, withCards } from '../fits/testing/damage.ts';
import { openVisibilities } from '../visibility-formats.ts';
import { decodeBaseline } from './baselines.ts';
import real from './fixtures/real.json' with { type: 'json' };
import variants from './fixtures/variants.json' with { type: 'json' };
import { openUvfits } from './read.ts';

const fixture = (name: string) => join(import.meta.dirname, 'fixtures', name);

function expectAsPeer(path, expected, overrides = {}) {
  const dataset = openVisibilities(path);
  const { rows, telescope, phaseCentres } = dataset.metadata;
  expectPeerVisibilities(dataset, expected, overrides);
  const apparent = [...rows.apparentRa, ...rows.apparentDec, ...rows.framePositionAngle];
  expectDigest(apparent, expected.apparent, 1e-8, 'apparent places');
  expect(phaseCentres.map(({ name, frame }) => [name, frame])).toEqual(expected.centres);
  telescope.site.itrf.forEach((metres, axis) => expect(metres).toBeCloseTo(expected.site[axis], 3));
  const [{ name, mount = null, feeds }] = telescope.antennas;
  expect([name, mount]).toEqual(expected.antenna);
  expect(feeds?.map(({ angle }) => angle) ?? null).toEqual(
    expected.feedAngles?.map((angle) => expect.closeTo(angle, 6)) ?? null,
  );
  dataset.close();
}

describe('equals pyuvdata', () => {
  test.skipIf(!hasRealData).each(Object.entries(real))('on %s', (name, expected) => {
    expectAsPeer(realData(name), expected);
  });

  test.each(Object.entries(variants))('on %s', (name, expected) => {
    // Sixteen bits resolve these baselines to 7 cm.
    expectAsPeer(fixture(name), expected, name.includes('bitpix-16') ? { uvw: 0.04 } : {});
  });
});

test('says when it has turned flipped uvw round', () => {
  const warnings: string[] = [];
  openUvfits(fixture('flipped.uvfits'), { warn: (message) => warnings.push(message) }).close();
  expect(warnings).toEqual([expect.stringMatching(/negated and the data conjugated/)]);
});

test('any request equals the same part of the whole', () => {
  for (const name of ['windows-and-sources.uvfits', 'beyond-axis-order.uvfits']) {
    const dataset = openUvfits(fixture(name));
    const whole = datasetFromBlock(dataset.metadata, dataset.read());
    const { rowCount, channelCount, polarizationCount } = shapeOf(dataset.metadata);
    const indices = (length) => fc.int32Array({ min: 0, max: length - 1 });
    const requests = fc.record({
      rows: indices(rowCount),
      channels: indices(channelCount),
      polarizations: indices(polarizationCount),
    });
    fc.assert(
      fc.property(
        requests,
        (request) => void expect(dataset.read(request)).toEqual(whole.read(request)),
      ),
    );
    dataset.close();
  }
});

test('decodes each form of baseline number', () => {
  const upTo256 = (antenna) => antenna >= 1 && antenna <= 256;
  expect(decodeBaseline(256 * 3 + 255, upTo256)).toEqual([3, 255]);
  expect(decodeBaseline(2048 * 3 + 256 + 65536, upTo256)).toEqual([3, 256]);
  expect(decodeBaseline(256 * 3 + 256, upTo256)).toEqual([3, 256]);
  expect(decodeBaseline(256 * 256 + 7, upTo256)).toEqual([256, 7]);
  expect(decodeBaseline(2 ** 31 * 5 + 3000 + 2 ** 22 + 65536, () => true)).toEqual([5, 3000]);
});

test('moves atomic times to UTC', () => {
  const dataset = openUvfits(withCards(fixture('plain.uvfits'), { TIMESYS: "'IAT'" }));
  expect(isoFromJd(dataset.metadata.rows.timeJd[0])).toBe('2020-05-30T17:59:23.000Z');
  dataset.close();
});

test("takes a known telescope's antennas when the table is missing, and says so", () => {
  const path = withCards(fixture('plain.uvfits'), { TELESCOP: "'HERA'", EXTNAME: "'OTHER'" });
  const warnings: string[] = [];
  const dataset = openUvfits(path, { warn: (message) => warnings.push(message) });
  expect(dataset.metadata.telescope.antennas.find(({ number }) => number === 5)?.name).toBe('HH5');
  expect(warnings).toEqual([expect.stringMatching(/no antenna table/)]);
  dataset.close();
});

describe('explains', () => {
  test.each([
    [{ GCOUNT: '900000000000' }, /primary HDU: the file is truncated or its header is wrong/],
    [{ GCOUNT: '-1' }, /keyword GCOUNT: expected a whole number/],
    [{ BITPIX: '24' }, /keyword BITPIX: expected 8, 16, 32, 64, -32, -64, found 24/],
    [{ CTYPE4: "'VELO'" }, /keyword NAXIS4: expected one pixel along "VELO", found 4/],
    [{ CRVAL3: '-9' }, /keyword CRVAL3: expected AIPS polarization codes/],
    [{ CRVAL4: "'high'" }, /keyword CRVAL4: expected a number, found "high"/],
    [{ PTYPE4: "'OTHER'" }, /expected a random parameter named BASELINE/],
    [{ PZERO4: '7' }, /group 1: antenna 9 has data but is not in the antenna table/],
    [{ PZERO5: '59000.0' }, /group 1: expected DATE to be a Julian date/],
    [{ CRVAL7: '120.0' }, /expected a phase centre in degrees/],
    [{ EXTNAME: "'OTHER'" }, /expected an AIPS AN table, found none/],
    [{ TFORM2: "'9D'" }, /HDU 1 \(AIPS AN\): its columns need/],
  ])('a header with %o', (cards, message) => {
    expect(() => openVisibilities(withCards(fixture('plain.uvfits'), cards))).toThrow(message);
  });

  test('tables that contradict the data', () => {
    const path = fixture('windows-and-sources.uvfits');
    expect(() => openUvfits(withCards(path, { PZERO10: '5' }))).toThrow(
      /source \d has data but is not listed/,
    );
    expect(() => openUvfits(withCards(path, { NAXIS4: '2', NAXIS5: '3' }))).toThrow(
      /expected 3 IFs, as in the data, found 2/,
    );
  });

  test('an empty file, and one that is not FITS', () => {
    const path = join(scratchFolder(), 'night.uvfits');
    writeFileSync(path, '');
    expect(() => openUvfits(path)).toThrow(/the file is empty/);
    writeFileSync(path, readFileSync(import.meta.filename));
    expect(() => openUvfits(path)).toThrow(/expected a FITS file/);
  });

  test.each(['plain.uvfits', 'windows-and-sources.uvfits'])('any damage to %s', (name) => {
    expectExplainedDamage(fixture(name), openUvfits);
  });
});
