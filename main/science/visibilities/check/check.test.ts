import { expect, test, vi } from 'vitest';
import { earthOrientation } from '../../../formats/iers/table.ts';
import { openVisibilities } from '../../../formats/visibility-formats.ts';
import { expectSameVisibilities } from '../../../testing/digest.ts';
import { hasRealData, realData } from '../../../testing/folders.ts';
import { noiseDataset } from '../../../testing/visibilities.ts';
import { siteFromGeodetic, siteFromItrf } from '../../astrometry/site.ts';
import { SECONDS_PER_DAY, TURN } from '../../constants.ts';
import { range } from '../../numerics/indices.ts';
import { add, scale, subtract } from '../../numerics/vectors.ts';
import { linearFeeds } from '../../telescopes/telescope.ts';
import { datasetFromBlock, type VisibilityBlock } from '../dataset.ts';
import type { VisibilityMetadata } from '../metadata.ts';
import { phaseTo } from '../phase.ts';
import { pickSamples } from '../view.ts';
import { checkVisibilities, repairVisibilities } from './check.ts';
import type { FindingCode } from './finding.ts';

const star = { kind: 'sidereal', name: 'star', frame: 'icrs', ra: 2.9, dec: -0.3 } as const;
const sound = phaseTo(noiseDataset(), star, earthOrientation());
const { site } = sound.metadata.telescope;
const context = {
  earthOrientation: earthOrientation(),
  known: { site, feeds: linearFeeds('east') },
};

type Damage = (metadata: VisibilityMetadata, block: VisibilityBlock) => unknown;

function damaged(damage: Damage) {
  const [metadata, block] = [structuredClone(sound.metadata), sound.read()];
  damage(metadata, block);
  return datasetFromBlock(metadata, block);
}

const change = (values: Float64Array | Float32Array, map: (value: number, at: number) => number) =>
  values.set(values.map(map));
const shiftLst =
  (angle: number): Damage =>
  ({ rows }) =>
    change(rows.lst, (lst) => lst + angle);
const moveAntennas =
  (move): Damage =>
  ({ telescope }) =>
    telescope.antennas.forEach((antenna) => (antenna.position = move(antenna.position)));

const flip: Damage = ({ rows }, { data }) => {
  change(rows.uvw, (value) => -value);
  change(data, (value, at) => (at % 2 === 1 ? -value : value));
};

test('sound data have no findings', () => {
  expect(checkVisibilities(sound, context)).toEqual([]);
  expect(checkVisibilities(noiseDataset(), context)).toEqual([]);
});

test.each<[FindingCode, RegExp, Damage]>([
  ['uvw-flipped', /antenna 1 minus antenna 2/, flip],
  [
    'uvw-mismatch',
    /3.34 times as long/,
    ({ rows }) => change(rows.uvw, (value) => value / 0.299792458),
  ],
  [
    'uvw-mismatch',
    /phased otherwise/,
    ({ rows }) => rows.uvw.set(noiseDataset().metadata.rows.uvw),
  ],
  ['uvw-mismatch', /unset/, ({ rows }) => rows.uvw.fill(0)],
  [
    'uvw-mismatch',
    /left w at zero/,
    ({ rows }) => change(rows.uvw, (value, at) => (at % 3 === 2 ? 0 : value)),
  ],
  ['auto-uvw-not-zero', /out of step/, ({ rows }) => (rows.uvw[0] = 0.5)],
  ['lst-mismatch', /half an integration/, shiftLst((5 * TURN) / SECONDS_PER_DAY)],
  ['lst-mismatch', /UT1−UTC/, shiftLst((0.3 * TURN) / SECONDS_PER_DAY)],
  ['lst-mismatch', /Greenwich/, shiftLst(-site.longitude)],
  ['lst-mismatch', /hours or degrees/, ({ rows }) => change(rows.lst, (lst) => (24 * lst) / TURN)],
  ['apparent-place-mismatch', /without precession/, ({ rows }) => rows.apparentRa.fill(star.ra)],
  [
    'antennas-off-earth',
    /from the centre of the Earth/,
    moveAntennas((position) => add(position, site.itrf)),
  ],
  [
    'site-off-earth',
    /kilometres/,
    ({ telescope }) => (telescope.site = siteFromItrf(scale(site.itrf, 1e-3))),
  ],
  [
    'site-unexpected',
    /wrong sign/,
    ({ telescope }) =>
      (telescope.site = siteFromGeodetic(site.latitude, -site.longitude, site.height)),
  ],
  [
    'unknown-feed-orientation',
    /left it out/,
    ({ telescope }) => delete telescope.antennas[1].feeds,
  ],
  ['integration-not-positive', /unset/, ({ rows }) => rows.integrationTime.fill(0)],
  ['complex-autos', /mislabelled/, (_, { data }) => data.set([0.6 * data[0], 0.8 * data[0]])],
])('%s is found, explained by %s, and undone', (code, cause, damage) => {
  const dataset = damaged(damage);
  expect(checkVisibilities(dataset, context)[0]).toMatchObject({
    code,
    cause: expect.stringMatching(cause),
  });
  const { dataset: mended, repaired, remaining } = repairVisibilities(dataset, 'all', context);
  expect([repaired.map((finding) => finding.code), remaining]).toEqual([[code], []]);
  expect(checkVisibilities(mended, context)).toEqual([]);
  expectSameVisibilities(mended, sound);
  expect(mended.metadata.history).toContain(`Repaired ${code}`);
});

test('repeated rows are dropped', () => {
  const repeated = pickSamples(sound, { rows: Int32Array.of(...range(0, 30), 4) });
  expect(checkVisibilities(repeated, context)).toMatchObject([
    { code: 'duplicate-rows', message: expect.stringContaining('baseline 3_3') },
  ]);
  expectSameVisibilities(repairVisibilities(repeated, ['duplicate-rows'], context).dataset, sound);
});

test('NaN and negative counts are flagged, and only what is asked is repaired', () => {
  const dataset = damaged((_, { data, flags, sampleCounts }) => {
    flags.fill(0);
    data[2 * 25] = NaN;
    sampleCounts[26] = -1;
  });
  const some = repairVisibilities(dataset, ['not-finite-unflagged'], context);
  expect(some.remaining.map(({ code }) => code)).toEqual(['bad-sample-counts']);
  expect([...some.dataset.read().flags.subarray(24, 28)]).toEqual([0, 1, 0, 0]);
  expect([
    ...repairVisibilities(dataset, 'all', context).dataset.read().flags.subarray(24, 28),
  ]).toEqual([0, 1, 1, 0]);
});

test('counts that are all unusable become 1, and flag nothing', () => {
  const dataset = damaged((_, { sampleCounts }) => sampleCounts.fill(-1));
  const { flags, sampleCounts } = repairVisibilities(dataset, 'all', context).dataset.read();
  expect([flags, new Set(sampleCounts)]).toEqual([sound.read().flags, new Set([1])]);
});

test('a compact array far from its site is found, and the site moved to it', () => {
  const elsewhere = siteFromGeodetic(site.latitude + 0.1, site.longitude, 0);
  const dataset = damaged((metadata, block) => {
    metadata.telescope.site = elsewhere;
    moveAntennas((position) => subtract(add(position, site.itrf), elsewhere.itrf))(metadata, block);
  });
  const { dataset: mended, repaired } = repairVisibilities(dataset, 'all', {
    earthOrientation: earthOrientation(),
  });
  expect(repaired.map(({ code }) => code)).toEqual(['antennas-far-from-site']);
  expect(mended.metadata.telescope.site.latitude).toBeCloseTo(site.latitude, 4);
});

test('the quick form reads 32 rows', () => {
  const dataset = noiseDataset({ timeCount: 50 });
  const read = vi.spyOn(dataset, 'read');
  checkVisibilities(dataset, { ...context, quick: true });
  expect(read.mock.calls.map(([request]) => request?.rows?.length)).toEqual([32]);
});

test
  .skipIf(!hasRealData)
  .each(['uvfits/mojave.uvfits', 'vlbi/SR1_M87_2017_096_lo_hops_netcal_StokesI.uvfits'])(
  'the site and stations of %s, a VLBI array, are no fault',
  (name) => {
    const dataset = openVisibilities(realData(name));
    const findings = checkVisibilities(dataset, { earthOrientation: earthOrientation() });
    dataset.close();
    expect(
      findings.filter(({ code, severity }) => /site|antennas/.test(code) || severity === 'error'),
    ).toEqual([]);
  },
);
