import { mkdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { writeUvh5 } from '../../formats/uvh5/write.ts';
import { openVisibilities } from '../../formats/visibility-formats.ts';
import { gainsOfCorruptions, withCorruptions } from '../../science/corruptions/corrupt.ts';
import { indicesWhere } from '../../science/numerics/indices.ts';
import { median } from '../../science/numerics/medians.ts';
import { seededRandom } from '../../science/numerics/random.ts';
import type { Vector3 } from '../../science/numerics/vectors.ts';
import type { VisibilityBlock, VisibilityDataset } from '../../science/visibilities/dataset.ts';
import { changeSamples, pickSamples } from '../../science/visibilities/view.ts';
import { scratchFolder } from '../../testing/folders.ts';
import { noiseDataset } from '../../testing/visibilities.ts';
import type { PolarizationResult } from './result.ts';
import { gainDisagreements } from './testing/disagreement.ts';
import { hexagon, redundantObservation } from './testing/observation.ts';
import { calibrate } from './testing/run.ts';

const FAULTS = { seed: 3, gainSpread: 0.2, delayRmsNs: 50, phaseSpreadDeg: 180 };
const NOISY = { ...FAULTS, sefd: 2000, noiseFromAutos: true };
const sky = redundantObservation({ positions: hexagon(3) });
const truth = gainsOfCorruptions(sky, FAULTS);

type Change = (block: VisibilityBlock, at: number, pair: number[], channel: number) => void;

/** For data with one polarization. */
function changed(source: VisibilityDataset, change: Change) {
  const { antenna1, antenna2 } = source.metadata.rows;
  return changeSamples(source, source.metadata, (block, { rows, channels }) => {
    let at = 0;
    for (const row of rows)
      for (const channel of channels) change(block, at++, [antenna1[row], antenna2[row]], channel);
  });
}

const unsolved = ({ antennas }: PolarizationResult) =>
  Object.fromEntries(
    antennas.filter(({ status }) => status !== 'solved').map((one) => [one.antenna, one.status]),
  );

const isCrossOf = (pair: number[], antenna: number) =>
  pair.includes(antenna) && pair[0] !== pair[1];

test('antennas that are not redundant spoil the others until they are dropped', async () => {
  const spoilt = changed(sky, ({ data }, at, pair) => {
    const size = isCrossOf(pair, 4) ? 0.5 : isCrossOf(pair, 11) ? 0.15 : 0;
    data[2 * at] *= 1 + size * Math.sin(7 * pair[0] + 3 * pair[1]);
    data[2 * at + 1] *= 1 + size * Math.cos(5 * pair[0] + pair[1]);
  });
  const raw = withCorruptions(spoilt, { ...NOISY, sefd: 400 });
  const kept = await calibrate(raw, { maxRounds: 1 });
  const { first, result, gains } = await calibrate(raw);
  expect(kept.first.chiSquared).toBeGreaterThan(10);
  expect(kept.warnings.join()).toContain('Kept 4x in spite of an outlying χ²');
  expect(result.droppedAntennas).toEqual([4, 11]);
  expect(first.antennas[4]).toMatchObject({ status: 'dropped', flaggedFraction: 1 });
  expect(Math.abs(Number(first.chiSquared) - 1)).toBeLessThan(0.03);
  const [before, after] = [kept.gains, gains].map((one) => median(gainDisagreements(one, truth)));
  expect(after).toBeLessThan(before / 2);
});

test('antennas are not dropped for standing a few centimetres from their grid', async () => {
  const positions = hexagon(3).map(([east, north], place): Vector3 => {
    const size = place % 6 === 1 ? 0.06 : 0.01;
    return [east + size * Math.cos(place), north + size * Math.sin(place), 0];
  });
  const rough = redundantObservation({ positions });
  expect((await calibrate(withCorruptions(rough, FAULTS))).result.droppedAntennas).toEqual([]);
  const spoilt = changed(rough, ({ data }, at, pair) => {
    if (isCrossOf(pair, 4)) data[2 * at] *= 1 + 0.15 * Math.sin(7 * pair[0] + 3 * pair[1]);
  });
  expect((await calibrate(withCorruptions(spoilt, FAULTS))).result.droppedAntennas).toEqual([4]);
});

test('random phases in a small array are not taken for rotated feeds', async () => {
  const small = redundantObservation({ positions: hexagon(3).slice(0, 12), channelCount: 16 });
  for (const seed of [1, 2, 3, 4, 5, 6]) {
    const { first } = await calibrate(withCorruptions(small, { ...FAULTS, seed }));
    expect(first.antennas.filter(({ isRotated }) => isRotated)).toEqual([]);
  }
});

test('dead, flagged and excluded antennas each get their reason', async () => {
  const dead = changed(sky, ({ data, flags }, at, pair) => {
    if (isCrossOf(pair, 0)) data.fill(0, 2 * at, 2 * at + 2);
    if (pair.includes(5)) flags[at] = 1;
  });
  const { first, warnings } = await calibrate(withCorruptions(dead, NOISY), {
    excludeAntennas: '9e, 12y, 99',
  });
  expect(unsolved(first)).toEqual({ 0: 'no signal', 5: 'no data', 9: 'excluded' });
  expect(warnings[0]).toBe('These antennas are to be excluded but have no data: 12y, 99.');
  expect(Math.abs(Number(first.chiSquared) - 1)).toBeLessThan(0.03);
});

test('flags, NaN and missing baselines cost only what they leave unsolvable', async () => {
  const random = seededRandom(2);
  const holed = changed(withCorruptions(sky, FAULTS), ({ data, flags }, at, pair, channel) => {
    const isLost = channel === 3 || (channel === 5 && pair.includes(7)) || random.uniform() < 0.1;
    if (isLost) [flags[at], data[2 * at]] = [1, 1e9];
    if (channel === 4 && pair[1] > 2) data[2 * at] = NaN;
  });
  const rows = indicesWhere(sky.metadata.rows.lst.length, (row) => row % 7 !== 2);
  const { gains, first } = await calibrate(pickSamples(holed, { rows }));
  const { flags, values, quality = [], totalQuality = [] } = gains.read();
  const expected = flags.map((_, at) => Number([3, 4].includes(at % 64) || at === 7 * 64 + 5));
  expect(flags).toEqual(expected);
  expect([...values, ...quality, ...totalQuality].every(Number.isFinite)).toBe(true);
  expect(first.solvedFraction).toBe(62 / 64);
  expect(Math.max(...gainDisagreements(gains, truth))).toBeLessThan(1e-6);
});

test('a file with everything flagged gives flagged gains and a warning', async () => {
  const { gains, first, warnings } = await calibrate(
    changed(sky, ({ flags }, at) => (flags[at] = 1)),
  );
  expect(gains.read().flags).not.toContain(0);
  expect(first.chiSquared).toBeNull();
  expect(warnings).toEqual(['Every xx sample is flagged or zero, so all its gains are flagged.']);
});

test('an outrigger and a second grid are flagged, unless a third slope is allowed', async () => {
  const second = hexagon(2).map(([east, north]): Vector3 => [east + 211.3, north + 97.1, 0]);
  const positions: Vector3[] = [...hexagon(3), ...second, [-500, 333, 0]];
  const twin = redundantObservation({ positions, channelCount: 32 });
  const raw = withCorruptions(twin, FAULTS);
  const usual = await calibrate(raw);
  expect(Object.keys(unsolved(usual.first)).map(Number)).toEqual([19, 20, 21, 22, 23, 24, 25, 26]);
  expect(usual.warnings.join()).toContain('--max-slopes');
  const { first, gains } = await calibrate(raw, { maxSlopes: 3 });
  expect(unsolved(first)).toEqual({ 26: 'not redundant' });
  expect(first.degeneracies).toBe(5);
  expect(Math.max(...gainDisagreements(gains, gainsOfCorruptions(twin, FAULTS)))).toBeLessThan(
    1e-6,
  );
});

test('too little redundancy gets the reason', async () => {
  await expect(calibrate(noiseDataset())).rejects.toThrow(
    /raw.uvh5: Not enough redundancy: no two of the 6 baselines agree to 1 m.*skycal/,
  );
  const small = redundantObservation({ positions: hexagon(2) });
  await expect(calibrate(small, { excludeAntennas: '0,1,2' })).rejects.toThrow(
    /4 of the 6 baselines agree.*4 gains and 2 visibilities.*Exclude fewer/,
  );
  const antennaNumbers = [...Array(40).keys()];
  await expect(
    calibrate(noiseDataset({ antennaNumbers, timeCount: 1 }), { tolerance: 25 }),
  ).rejects.toThrow('only by chance');
  await expect(calibrate(noiseDataset({ polarizations: ['xy'] }))).rejects.toThrow('found only xy');
});

test('cross-talk on one baseline stands out in the estimate, with its phase', async () => {
  const crosstalk = join(scratchFolder(), 'crosstalk.uvh5');
  const clean = redundantObservation({ positions: hexagon(3), timeCount: 3, channelCount: 16 });
  const raw = changed(clean, ({ data }, at, pair) => {
    if (pair.join() === '4,9') data[2 * at + 1] += 0.1;
  });
  await calibrate(raw, { crosstalk, maxRounds: 1 });
  const estimate = openVisibilities(crosstalk);
  const { data, sampleCounts, rowCount } = estimate.read({ channels: Int32Array.of(8) });
  estimate.close();
  const { antenna1, antenna2 } = estimate.metadata.rows;
  const row = antenna1.findIndex((first, at) => first === 4 && antenna2[at] === 9);
  expect([rowCount, sampleCounts[row]]).toEqual([171, 3]);
  expect(data[2 * row + 1]).toBe(Math.max(...data.map(Math.abs)));
  // The fit itself takes up part of it.
  expect(data[2 * row + 1]).toBeGreaterThan(0.05);
  expect(data[2 * row + 1]).toBeLessThan(0.1);
});

test('a folder is one night, and little memory changes nothing', async () => {
  const whole = withCorruptions(
    redundantObservation({ positions: hexagon(2), timeCount: 4, polarizations: ['xx', 'yy'] }),
    NOISY,
  );
  const night = join(scratchFolder(), 'night');
  mkdirSync(night);
  for (const half of [0, 1]) {
    const rows = indicesWhere(4 * 28, (row) => Math.floor(row / 56) === half);
    writeUvh5(pickSamples(whole, { rows }), join(night, `${half}.uvh5`));
  }
  const metrics = `${night}.json`;
  const joined = await calibrate(night, { metrics }, { memoryBytes: 50_000 });
  expect(joined.gains.read()).toEqual((await calibrate(whole)).gains.read());
  const saved = JSON.parse(readFileSync(metrics, 'utf8')) as typeof joined.result;
  expect(saved.polarizations[1].antennas[2].delayNsByTime).toHaveLength(4);
});
