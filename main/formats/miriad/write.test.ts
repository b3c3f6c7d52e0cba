import { existsSync } from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { fillApparentPlaces } from '../../science/visibilities/apparent-places.ts';
import { datasetFromBlock, type VisibilityDataset } from '../../science/visibilities/dataset.ts';
import type { PhaseCentre, VisibilityMetadata } from '../../science/visibilities/metadata.ts';
import { uvwFromAntennas } from '../../science/visibilities/uvw.ts';
import { pickSamples } from '../../science/visibilities/view.ts';
import { expectPeerVisibilities, expectSameVisibilities } from '../../testing/digest.ts';
import { anyNoiseOptions, noiseDataset } from '../../testing/visibilities.ts';
import { earthOrientation } from '../iers/table.ts';
import peer from './fixtures/pyuvdata.json' with { type: 'json' };
import { miriadRecords } from './records.ts';
import { fixture, newFolder, opened } from './testing/datasets.ts';
import { writeMiriad } from './write.ts';

function roundTrip(dataset: VisibilityDataset) {
  const folder = newFolder();
  const warnings: string[] = [];
  writeMiriad(dataset, folder, undefined, (message) => warnings.push(message));
  return { ...opened(folder), folder, warnings: warnings.join('\n') };
}

function changed(change: (metadata: VisibilityMetadata) => void, dataset = noiseDataset()) {
  const metadata = structuredClone(dataset.metadata);
  change(metadata);
  return datasetFromBlock(metadata, dataset.read());
}

test('any dataset with antennas up to 2046 is read back, and any other is refused', () => {
  fc.assert(
    fc.property(
      anyNoiseOptions,
      fc.subarray([0, 5, 254, 255, 2046], { minLength: 2 }),
      (options, small) => {
        if (Math.max(...options.antennaNumbers!) > 2046) {
          expect(() => roundTrip(noiseDataset(options))).toThrow('its numbers run from 0 to 2046');
        }
        const original = noiseDataset({ ...options, antennaNumbers: small });
        const copy = roundTrip(original);
        expectSameVisibilities(copy, original, { timeJd: 0 });
        expect(copy.metadata).toMatchObject({
          phaseCentres: original.metadata.phaseCentres,
          units: 'Jy',
          history: 'Seeded noise.\n',
        });
        expect(copy.metadata.telescope.antennas).toMatchObject(
          original.metadata.telescope.antennas.map((antenna) => ({
            ...antenna,
            position: expect.anything(),
          })),
        );
        expect(copy.warnings).toBe('');
      },
    ),
  );
});

test("each record has the variables that pyuvdata's own has", () => {
  const original = fixture('sources-and-windows');
  const copy = roundTrip(opened(original));
  expectPeerVisibilities(copy, peer['sources-and-windows.uv']);
  const names =
    'time lst coord baseline pol corr cnt inttime source ra dec obsra obsdec obspa phsframe ischan nschan sfreq sdf antnums antnames'.split(
      ' ',
    );
  const tabulate = (folder: string) =>
    Array.from(miriadRecords(folder), (record) => names.map((name) => record.get(name)));
  const near = (value: unknown) =>
    typeof value === 'string'
      ? value
      : [...(value as Float64Array)].map((number) => expect.closeTo(number, 7));
  const plain = (value: unknown) =>
    typeof value === 'string' ? value : [...(value as Float64Array)];
  expect(tabulate(copy.folder).map((record) => record.map(plain))).toEqual(
    tabulate(original).map((record) => record.map(near)),
  );
});

test('a baseline with the higher antenna first is reversed: conjugated, with xy and yx swapped', () => {
  const original = noiseDataset({ antennaNumbers: [9, 2], timeCount: 1, channelCount: 1 });
  const [before, after] = [original, roundTrip(original)].map((dataset) =>
    pickSamples(dataset, { rows: Int32Array.of(1) }),
  );
  const [xx, xxi, yy, yyi, xy, xyi, yx, yxi] = before.read().data;
  expect([...after.read().data]).toEqual([xx, -xxi, yy, -yyi, yx, -yxi, xy, -xyi]);
  expect([...after.metadata.rows.antenna1, ...after.metadata.rows.antenna2]).toEqual([2, 9]);
  expect(after.metadata.rows.uvw[0]).toBeCloseTo(-before.metadata.rows.uvw[0], 9);
  const alone = pickSamples(before, { polarizations: Int32Array.of(2) });
  expect(roundTrip(alone).metadata.polarizations).toEqual(['yx']);
});

test('any choice of channels keeps its frequencies, in as many windows as it needs', () => {
  const original = noiseDataset({ channelCount: 9, timeCount: 1 });
  fc.assert(
    fc.property(fc.shuffledSubarray([0, 1, 2, 3, 4, 5, 6, 7, 8], { minLength: 1 }), (channels) => {
      const chosen = pickSamples(original, { channels: Int32Array.from(channels) });
      const copy = roundTrip(chosen);
      expectSameVisibilities(copy, chosen);
      expect(copy.warnings.includes('spectral windows')).toBe(
        copy.metadata.channels.windowId.at(-1)! > 0,
      );
    }),
  );
});

test('integrations of different lengths keep their centres, with a warning about pyuvdata', () => {
  const original = changed(({ rows }) => rows.integrationTime.fill(7.3, 0, 4));
  const copy = roundTrip(original);
  expect(copy.metadata.rows.timeJd.toSorted()).toEqual(original.metadata.rows.timeJd);
  expect(copy.warnings).toContain('run_check=False');
});

test('keywords of every kind and name survive', () => {
  const keywords = {
    short: 1.5,
    COUNT: 3,
    yes: true,
    word: 'True',
    empty: '',
    ra: 'taken',
    'two words': null,
    ABCDEFGH: 1,
    ABCDEFGHI: 2,
    observation: 'long',
    huge: 2n ** 60n,
    gain: { real: NaN, imaginary: 1 },
    list: [1, Infinity],
    names: ['a', 'b'],
  };
  const copy = roundTrip(changed((metadata) => (metadata.keywords = keywords)));
  expect(copy.metadata.keywords).toEqual(keywords);
  expect(copy.warnings).toContain('observation');
  const [first] = Array.from(miriadRecords(copy.folder), (record) => record.get('observat'));
  expect(first).toBe('long');
});

test('moving and fixed centres, and two of one name, keep their apparent places', () => {
  const timeJd = [2459000.2, 2459000.3];
  const phaseCentres: PhaseCentre[] = [
    { id: 0, name: 'target', kind: 'driftscan', azimuth: 1, elevation: 1.2 },
    {
      id: 1,
      name: 'target',
      kind: 'ephem',
      frame: 'icrs',
      timeJd,
      ra: [3, 3.01],
      dec: [-0.5, -0.5],
    },
  ];
  const original = changed(
    (metadata) => {
      const { rows, telescope } = metadata;
      metadata.phaseCentres = phaseCentres;
      rows.phaseCentreId.fill(1, 20);
      fillApparentPlaces(rows, phaseCentres, telescope.site, earthOrientation());
      rows.uvw = uvwFromAntennas(metadata);
    },
    noiseDataset({ timeCount: 4 }),
  );
  const copy = roundTrip(original);
  expectSameVisibilities(copy, original);
  expect(copy.warnings).toMatch(/written as a moving source.*"target_1"/s);
  const rows = structuredClone(copy.metadata.rows);
  fillApparentPlaces(
    rows,
    copy.metadata.phaseCentres,
    copy.metadata.telescope.site,
    earthOrientation(),
  );
  rows.apparentRa.forEach((ra, row) =>
    expect(ra).toBeCloseTo(original.metadata.rows.apparentRa[row], 9),
  );
});

test.each<[string, (metadata: VisibilityMetadata) => unknown]>([
  [
    'a different polarization in each spectral window',
    (metadata) => (metadata.windowPolarizations = { 0: 'xx' }),
  ],
  ['baseline 0_0 twice at one time', ({ rows }) => rows.timeJd.fill(rows.timeJd[0])],
  [
    'near field',
    (metadata) =>
      (metadata.phaseCentres = [
        { id: 0, name: 'drone', kind: 'near_field', frame: 'icrs', ra: 0, dec: 0 },
      ]),
  ],
])('what the format cannot hold is refused before anything is written: %s', (message, change) => {
  const folder = newFolder();
  expect(() => writeMiriad(changed(change), folder)).toThrow(message);
  expect(existsSync(folder)).toBe(false);
});
