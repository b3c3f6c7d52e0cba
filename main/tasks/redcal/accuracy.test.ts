import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { openVisibilities } from '../../formats/visibility-formats.ts';
import { itrfOffsetToEnu } from '../../science/astrometry/site.ts';
import { gainsOfCorruptions, withCorruptions } from '../../science/corruptions/corrupt.ts';
import { withGains } from '../../science/gains/apply.ts';
import { gainsFromBlock } from '../../science/gains/dataset.ts';
import { pickGains } from '../../science/gains/pick.ts';
import { median } from '../../science/numerics/medians.ts';
import type { Vector3 } from '../../science/numerics/vectors.ts';
import { reverseRows } from '../../science/visibilities/conjugate.ts';
import { selectVisibilities } from '../../science/visibilities/select.ts';
import { baselineAxis } from '../../science/visibilities/axes.ts';
import { hasRealData, realData, scratchFolder } from '../../testing/folders.ts';
import peer from './fixtures/hera-cal.json' with { type: 'json' };
import { gainDisagreements } from './testing/disagreement.ts';
import { hexagon, redundantObservation } from './testing/observation.ts';
import { calibrate, gainsAt } from './testing/run.ts';

const FAULTS = { seed: 3, gainSpread: 0.2, delayRmsNs: 300, bandpassRipple: 0.1 };
const NOISE = { seed: 5, gainSpread: 0.3, delayRmsNs: 50, sefd: 4000, noiseFromAutos: true };

test('noise-free gains come back to 1e-6, and rotated feeds are named', async () => {
  const sky = redundantObservation({
    positions: hexagon(3),
    antennaNumbers: hexagon(3).map((_, place) => 7 + 150 * place),
    channelCount: 256,
    polarizations: ['xx', 'yy', 'xy', 'yx'],
  });
  const rotatedFeeds = [{ antenna: 7 }, { antenna: 1357 }, { antenna: 457, feed: 'y' }];
  const faults = { ...FAULTS, rotatedFeeds };
  const isReversed = Uint8Array.from(sky.metadata.rows.lst, (_, row) => Number(row % 3 === 1));
  const { result, gains } = await calibrate(reverseRows(withCorruptions(sky, faults), isReversed));
  const errors = gainDisagreements(gains, gainsOfCorruptions(sky, faults));
  expect(errors).toHaveLength(512);
  expect(Math.max(...errors)).toBeLessThan(1e-6);
  expect(gains.read().flags).not.toContain(1);
  const rotated = result.polarizations.map(({ antennas }) =>
    antennas.filter(({ isRotated }) => isRotated).map(({ antenna }) => antenna),
  );
  expect(rotated).toEqual([
    [7, 1357],
    [7, 457, 1357],
  ]);
});

const line: Vector3[] = [0, 1, 2, 3, 4, 6].map((step) => [10 * step, 3 * step, 0]);
const square = [0, 1, 2].flatMap((y) => [0, 1, 2, 3].map((x): Vector3 => [9 * x, 12 * y, 0]));
/** Three sectors, each a third of a cell off the others' grid, as in HERA's core. */
const split = hexagon(5)
  .filter(([east, north]) => Math.hypot(east, north) > 1)
  .map(([east, north]): Vector3 => {
    const sector = Math.floor((3 * (Math.atan2(north, east) + 0.01)) / (2 * Math.PI));
    const outwards = (2 * Math.PI * (sector + 0.5)) / 3;
    return [east + (14.6 / 3) * Math.cos(outwards), north + (14.6 / 3) * Math.sin(outwards), 0];
  });

test.each([
  ['a line', line, 3],
  ['a rectangle', square, 4],
  ['the smallest hexagon', hexagon(2), 4],
  ['three interleaved grids', split, 4],
])('%s is solved whatever the delays and offsets', async (_, positions, degeneracies) => {
  const sky = redundantObservation({ positions, channelCount: 48 });
  await fc.assert(
    fc.asyncProperty(fc.nat(), async (seed) => {
      const faults = { ...FAULTS, seed, phaseSpreadDeg: 180 };
      const { first, gains } = await calibrate(withCorruptions(sky, faults));
      expect(first).toMatchObject({ degeneracies, solvedFraction: 1, rounds: 1 });
      expect(gains.read().flags).not.toContain(1);
      const errors = gainDisagreements(gains, gainsOfCorruptions(sky, faults));
      expect(Math.max(...errors)).toBeLessThan(1e-6);
    }),
    { numRuns: positions.length > 20 ? 1 : 4 },
  );
});

test('χ² per degree of freedom is 1 with the autocorrelations, and a variance without', async () => {
  const noisy = withCorruptions(
    redundantObservation({ positions: hexagon(3), channelCount: 256 }),
    NOISE,
  );
  const { result, first, gains } = await calibrate(noisy);
  // 171 baselines − 30 groups − 19 antennas + 2.
  expect(first.degreesOfFreedom).toBe(124);
  expect(result).toMatchObject({ noise: 'autocorrelations', droppedAntennas: [] });
  expect(Math.abs(Number(first.chiSquared) - 1)).toBeLessThan(0.03);
  const { quality = [], totalQuality = [] } = gains.read();
  for (const values of [[...quality], [...totalQuality]])
    expect(Math.abs(values.reduce((a, b) => a + b) / values.length - 1)).toBeLessThan(0.03);
  const history = first.convergence.map(({ chiSquared }) => chiSquared);
  expect(history[0]).toBeGreaterThan(10 * history[history.length - 1]);

  const baselines = baselineAxis(noisy.metadata.rows).values.filter(([a, b]) => a !== b);
  const bare = await calibrate(selectVisibilities(noisy, { baselines }), { maxRounds: 1 });
  expect(bare.result.noise).toBe('none');
  expect(bare.warnings.join()).toContain('no autocorrelations');
  expect(bare.first.chiSquared).toBeGreaterThan(2);
});

test("over firstcal's gains the mean amplitude is 1, with no mean phase or slope", async () => {
  const firstcal = join(scratchFolder(), 'first.calh5');
  const sky = redundantObservation({ positions: square, channelCount: 64 });
  const { gains } = await calibrate(withCorruptions(sky, FAULTS), { firstcal });
  const channels = Int32Array.of(17);
  const [full, start] = [gains, gainsAt(firstcal)].map((one) => one.read({ channels }).values);
  const { antennas, site } = gains.metadata.telescope;
  const sums = [0, 0, 0, 0];
  antennas.forEach(({ position }, at) => {
    const [a, b, c, d] = [full[2 * at], full[2 * at + 1], start[2 * at], start[2 * at + 1]];
    const phase = Math.atan2(b * c - a * d, a * c + b * d);
    const [east, north] = itrfOffsetToEnu(site, position);
    expect(Math.hypot(c, d)).toBeCloseTo(1, 12);
    [Math.hypot(a, b) - 1, phase, phase * east, phase * north].forEach(
      (term, sum) => (sums[sum] += term),
    );
  });
  for (const sum of sums) expect(Math.abs(sum)).toBeLessThan(1e-6);
});

test("firstcal's delays are the true ones but for a plane", async () => {
  const sky = redundantObservation({ positions: line, channelCount: 256 });
  const faults = { seed: 8, delayRmsNs: 200 };
  const { first } = await calibrate(withCorruptions(sky, faults));
  const { values } = gainsOfCorruptions(sky, faults).read({ channels: Int32Array.of(0, 1) });
  const misses = first.antennas.map(({ delayNs }, antenna) => {
    const [a, b, c, d] = values.subarray(4 * antenna);
    const turns = Math.atan2(d * a - c * b, c * a + d * b) / (2 * Math.PI);
    return Number(delayNs) - (1e9 * turns) / (100e6 / 256);
  });
  for (const at of [1, 2, 3])
    expect(misses[at - 1] - 2 * misses[at] + misses[at + 1]).toBeCloseTo(0, 3);
});

test('the unique-baseline visibilities are the calibrated data', async () => {
  const visibilities = join(scratchFolder(), 'unique.uvh5');
  const sky = redundantObservation({
    positions: hexagon(2),
    timeCount: 2,
    polarizations: ['yy', 'xx'],
  });
  const raw = withCorruptions(sky, FAULTS);
  const { gains } = await calibrate(raw, { visibilities });
  const unique = openVisibilities(visibilities);
  const { values: baselines } = baselineAxis(unique.metadata.rows);
  const calibrated = selectVisibilities(withGains(raw, gains), { baselines });
  const found = unique.read({ polarizations: Int32Array.of(1, 0) });
  unique.close();
  expect(baselines).toHaveLength(9);
  expect(unique.metadata.rows.uvw).toEqual(calibrated.metadata.rows.uvw);
  const misses = calibrated.read().data.map((value, at) => Math.abs(value - found.data[at]));
  expect(Math.max(...misses)).toBeLessThan(1e-6);
  expect(new Set(found.sampleCounts)).toEqual(new Set([1, 2, 4]));
});

test('phases far from any delay are solved, by a second start where the first fails', async () => {
  const sky = redundantObservation({ positions: hexagon(3) });
  const faults = { ...FAULTS, seed: 1, bandpassRipple: 1.5 };
  const { gains, first } = await calibrate(withCorruptions(sky, faults));
  expect(first.solvedFraction).toBe(1);
  expect(Math.max(...gainDisagreements(gains, gainsOfCorruptions(sky, faults)))).toBeLessThan(1e-6);
});

/** hera_cal takes Δν Δt from the spacing of this thinned file's samples, and not from their size. */
const THINNING = 8 * 20;

test.skipIf(!hasRealData)("HERA's data give hera_cal's gains, and no worse a χ²", async () => {
  const { gains, result } = await calibrate(
    realData('hera-redcal', 'zen.2458098.43124.downsample.uvh5'),
  );
  expect(result.droppedAntennas).toEqual([]);
  peer.polarizations.forEach((theirs, term) => {
    const own = pickGains(gains, { times: Int32Array.of(0), jones: Int32Array.of(term) });
    const { totalQuality = [] } = own.read();
    const ratios = theirs.chiSquared.flatMap((value, channel) =>
      value && totalQuality[channel] ? [(THINNING * totalQuality[channel]) / value] : [],
    );
    expect(ratios.length).toBeGreaterThan(110);
    expect(median(ratios)).toBeCloseTo(1, 4);
    expect(Math.max(...ratios)).toBeLessThan(1 + 1e-4);

    const some = pickGains(own, { channels: Int32Array.from(peer.channels) });
    const block = { ...some.read(), values: Float64Array.from(theirs.gains) };
    const differences = gainDisagreements(some, gainsFromBlock(some.metadata, block));
    expect(differences).toHaveLength(peer.channels.length);
    expect(Math.max(...differences)).toBeLessThan(1e-4);
    result.polarizations[term].antennas.forEach(({ delayNs }, antenna) => {
      expect(Math.abs(Number(delayNs) - theirs.delaysNs[antenna])).toBeLessThan(2);
    });
  });
});
