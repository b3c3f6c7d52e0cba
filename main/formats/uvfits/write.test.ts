import { join } from 'node:path';
import fc from 'fast-check';
import { expect, onTestFinished, test } from 'vitest';
import { fillApparentPlaces } from '../../science/visibilities/apparent-places.ts';
import { datasetFromBlock, type VisibilityDataset } from '../../science/visibilities/dataset.ts';
import type { VisibilityMetadata } from '../../science/visibilities/metadata.ts';
import { compareUvw, uvwFromAntennas } from '../../science/visibilities/uvw.ts';
import { pickSamples, viewOf } from '../../science/visibilities/view.ts';
import { expectSameVisibilities } from '../../testing/digest.ts';
import { hasRealData, realData, scratchFolder } from '../../testing/folders.ts';
import { anyNoiseOptions, noiseDataset, type NoiseOptions } from '../../testing/visibilities.ts';
import { withFits } from '../fits/file.ts';
import { fitsverify, hasFitsverify } from '../fits/testing/damage.ts';
import { earthOrientation } from '../iers/table.ts';
import { openUvfits } from './read.ts';
import { withSiderealCentres } from './sidereal.ts';
import { writeUvfits } from './write.ts';

const phasedNoise = (options?: NoiseOptions) =>
  withSiderealCentres(noiseDataset(options), () => undefined).dataset;

const changed = (dataset: VisibilityDataset, changes: Partial<VisibilityMetadata>) =>
  viewOf(dataset, { ...dataset.metadata, ...changes });

function opened(path: string) {
  const dataset = openUvfits(path);
  onTestFinished(() => dataset.close());
  return dataset;
}

const windowsAndSources = () =>
  opened(join(import.meta.dirname, 'fixtures', 'windows-and-sources.uvfits'));

function roundTrip(dataset: VisibilityDataset) {
  const path = join(scratchFolder(), 'written.uvfits');
  const warnings: string[] = [];
  writeUvfits(dataset, path, undefined, (message) => warnings.push(message));
  return { path, warnings, back: opened(path) };
}

const EXACT = {
  data: 0,
  sampleCounts: 0,
  timeJd: 0,
  uvw: 1e-9,
  lst: 1e-12,
  antennaPositions: 1e-9,
};

test('any dataset reads back as it was written', () => {
  const property = fc.property(anyNoiseOptions, (options) => {
    const dataset = phasedNoise(options);
    const { back } = roundTrip(dataset);
    expectSameVisibilities(back, dataset, EXACT);
    expect(back.precision).toBe(dataset.precision);
  });
  fc.assert(property);
});

test('so do antenna numbers too large for a 32-bit float', () => {
  const dataset = phasedNoise({ antennaNumbers: [1, 2 ** 25 + 1] });
  expectSameVisibilities(roundTrip(dataset).back, dataset, EXACT);
});

test('any channels come back, as IFs if need be', () => {
  const whole = windowsAndSources();
  const property = fc.property(
    fc.shuffledSubarray([0, 1, 2, 3, 4, 5], { minLength: 1 }),
    (channels) => {
      const dataset = pickSamples(whole, { channels: Int32Array.from(channels) });
      expectSameVisibilities(roundTrip(dataset).back, dataset, EXACT);
    },
  );
  fc.assert(property);
  const gapped = pickSamples(phasedNoise(), { channels: Int32Array.of(0, 1, 3, 4) });
  expect(roundTrip(gapped).warnings).toEqual([expect.stringMatching(/2 IFs of 2/)]);
});

test('windows and sources survive', () => {
  const dataset = windowsAndSources();
  const { back, warnings } = roundTrip(dataset);
  expect(back.metadata.channels).toEqual(dataset.metadata.channels);
  expect(back.metadata.phaseCentres).toEqual(dataset.metadata.phaseCentres);
  expect(back.metadata.rows.phaseCentreId).toEqual(dataset.metadata.rows.phaseCentreId);
  expect(warnings).toEqual([]);
});

test('a sample with no count keeps its flag, set or not', () => {
  const dataset = phasedNoise();
  const block = dataset.read();
  block.sampleCounts.fill(0);
  const { back } = roundTrip(datasetFromBlock(dataset.metadata, block));
  for (const request of [{}, { polarizations: Int32Array.of(1) }]) {
    expect(back.read(request).flags).toEqual(dataset.read(request).flags);
    expect(new Set(back.read(request).sampleCounts)).toEqual(new Set([0]));
  }
});

test('polarizations are put in the order of the axis, or refused if no axis holds them', () => {
  const dataset = phasedNoise({ polarizations: ['xx', 'xy', 'yx', 'yy'] });
  expectSameVisibilities(
    roundTrip(dataset).back,
    pickSamples(dataset, { polarizations: Int32Array.of(0, 3, 1, 2) }),
  );
  expect(() => roundTrip(phasedNoise({ polarizations: ['xx', 'yy', 'yx'] }))).toThrow(
    /xx, yy, yx are -5, -6, -8/,
  );
});

test('history, keywords, long names, feeds and mounts survive', () => {
  const dataset = phasedNoise();
  const keywords = {
    obs_id: 7,
    'A VERY LONG NAME': "it's ".repeat(50).trim(),
    GAIN: 0.25,
    DATE: 'Tuesday',
    DONE: true,
    COMMENT: 'one\ntwo',
  };
  const telescope = structuredClone(dataset.metadata.telescope);
  telescope.antennas[0].name = 'More than eight letters';
  const { back, path } = roundTrip(
    changed(dataset, { keywords, telescope, history: 'First.\nSecond.' }),
  );
  expect(back.metadata).toMatchObject({
    history: 'First.\nSecond.',
    units: 'Jy',
    polarizationConvention: 'sum',
  });
  expect(back.metadata.keywords).toEqual(keywords);
  expect(back.metadata.telescope.antennas[0]).toEqual({
    ...telescope.antennas[0],
    position: expect.anything(),
  });
  if (hasFitsverify) expect(fitsverify(path)).toEqual([]);
});

test("the Earth's rotation on the reference date is astropy's", () => {
  withFits(roundTrip(phasedNoise()).path, (file) => {
    const { header } = file.hdu('AIPS AN');
    // Time('2020-05-30'): sidereal_time('apparent', 'greenwich'), its gain by the next day, and delta_ut1_utc.
    expect(header.text('RDATE')).toBe('2020-05-30');
    expect(header.number('GSTIA0')).toBeCloseTo(247.96330974, 6);
    expect(header.number('DEGPDY')).toBeCloseTo(360.98563358, 6);
    expect(header.number('UT1UTC')).toBeCloseTo(-0.253723, 4);
  });
});

test('a drift scan is phased to the zenith of its first time, with a warning', () => {
  const dataset = noiseDataset();
  const { back, warnings } = roundTrip(dataset);
  const { rows, telescope } = back.metadata;
  expect(warnings).toEqual([expect.stringMatching(/phased to the zenith/)]);
  expect(rows.apparentRa[0]).toBeCloseTo(rows.lst[0], 6);
  expect(rows.apparentDec[0]).toBeCloseTo(telescope.site.latitude, 6);
  expect(compareUvw(back.metadata).worst).toBeLessThan(1e-6);
});

test('centres in several frames are moved to the ICRS, and uvw turn with them', () => {
  const dataset = windowsAndSources();
  const [first, second] = dataset.metadata.phaseCentres;
  const mixed = structuredClone({
    ...dataset.metadata,
    phaseCentres: [first, { ...second, frame: 'fk4', epoch: 1950 }],
  });
  fillApparentPlaces(mixed.rows, mixed.phaseCentres, mixed.telescope.site, earthOrientation());
  mixed.rows.uvw = uvwFromAntennas(mixed);
  const { back, warnings } = roundTrip(viewOf(dataset, mixed));
  expect(warnings).toEqual([expect.stringMatching(/converted to the ICRS/)]);
  expect(compareUvw(back.metadata).worst).toBeLessThan(1e-6);
  back.metadata.rows.apparentRa.forEach((ra, row) =>
    expect(ra).toBeCloseTo(mixed.rows.apparentRa[row], 9),
  );
});

test.skipIf(!hasRealData)(
  'a VLBI array stays geocentric, and fitsverify minds only the names of AIPS',
  () => {
    const dataset = opened(realData('uvfits', 'mojave.uvfits'));
    const { back, path } = roundTrip(dataset);
    expectSameVisibilities(back, dataset, { data: 0, timeJd: 0, uvw: 1e-6 });
    expect(withFits(path, (file) => file.hdu('AIPS AN').header.number('ARRAYX'))).toBe(0);
    if (hasFitsverify)
      expect(fitsverify(path)).toEqual(
        Array(3).fill(expect.stringMatching(/Warning: Column .* character ' '/)),
      );
  },
);
