import { writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { TURN } from '../../science/constants.ts';
import { pickGains } from '../../science/gains/pick.ts';
import { noiseGains } from '../../science/gains/testing/gains.ts';
import { range } from '../../science/numerics/indices.ts';
import { noiseDataset } from '../../testing/visibilities.ts';
import applyCal from '../apply-cal.task.ts';
import {
  greatest,
  observed,
  readVisibilities,
  scaled,
  scattered,
  skyOn,
  workbench,
} from './testing/scene.ts';

function setUp(corruptions = {}) {
  const bench = workbench();
  const sky = skyOn({
    places: scattered(5),
    polarizations: ['xx', 'yy', 'xy', 'yx'],
    polarized: 0.2,
  });
  const { raw, truth } = observed(sky, corruptions);
  let count = 0;
  async function apply(gains: string[], options = {}) {
    const inputs = [bench.visibilities('raw.uvh5', raw)];
    const result = await bench.run(applyCal, {
      inputs,
      gains,
      output: bench.path(`${count++}.uvh5`),
      ...options,
    });
    return { result, ...readVisibilities(result.output) };
  }
  return { ...bench, sky, raw, truth, apply, whole: bench.gains('true.calfits', truth) };
}

const distance = (a: ArrayLike<number>, b: Float32Array | Float64Array, factor = 1) =>
  greatest(b.map((value, at) => Math.abs(factor * value - a[at])));

test('full Jones matrices are taken out and put back, with the units and the convention', async () => {
  const { apply, whole, sky, raw } = setUp({ leakage: 0.1 });
  const calibrated = await apply([whole], { convention: 'avg' });
  expect(distance(calibrated.data, sky.read().data, 2)).toBeLessThan(1e-10);
  expect(calibrated.metadata).toMatchObject({ units: 'Jy', polarizationConvention: 'avg' });
  expect(calibrated.metadata.history).toContain('Applied the gains of true.calfits');
  const undone = await apply([whole], { inputs: [calibrated.result.output], undo: true });
  expect(distance(undone.data, raw.read().data)).toBeLessThan(1e-10);
  expect(undone.metadata.units).toBe('uncalib');
});

test('files of gains are joined, applied in turn, or replace older ones', async () => {
  const { apply, whole, sky, truth, gains } = setUp();
  const feeds = [0, 1].map((term) =>
    gains(`${term}.calfits`, pickGains(truth, { jones: Int32Array.of(term) })),
  );
  expect(distance((await apply(feeds)).data, sky.read().data)).toBeLessThan(1e-10);
  const old = gains(
    'old.calfits',
    scaled(truth, () => [3, 1]),
  );
  const inputs = [(await apply([old])).result.output];
  expect(
    distance((await apply([whole], { inputs, oldGains: [old] })).data, sky.read().data),
  ).toBeLessThan(1e-10);
  const twice = await apply([whole], { inputs });
  expect(distance((await apply([old, whole], { inTurn: true })).data, twice.data)).toBeLessThan(
    1e-10,
  );
  await expect(apply([old, whole])).rejects.toThrow('both have a solution');
});

test('delays turn each baseline by exp(2πi ν (τ₁ − τ₂))', async () => {
  const { run, visibilities, gains, path } = workbench();
  const shape = { antennaNumbers: [0, 3], timeCount: 1, channelCount: 1 };
  const [raw, delays] = [
    noiseDataset({ ...shape, polarizations: ['xx'], precision: 'double' }),
    noiseGains({ ...shape, jones: ['xx'], solution: 'delay' }),
  ];
  await run(applyCal, {
    inputs: [visibilities('raw.uvh5', raw)],
    gains: [gains('first.calfits', delays)],
    output: path('out.uvh5'),
  });
  const [before, after] = [raw.read(), readVisibilities(path('out.uvh5'))].map(({ data }) =>
    Math.atan2(data[3], data[2]),
  );
  const [first, second] = delays.read().values;
  expect(Math.cos(after - before - TURN * 150e6 * (first - second))).toBeCloseTo(1, 12);
});

test('band edges, flag files and antennas without gains are flagged', async () => {
  const { apply, truth, gains, path, warnings } = setUp();
  writeFileSync(path('bad.txt'), '0\n');
  const fewer = gains('fewer.calfits', pickGains(truth, { antennas: range(0, 4) }));
  const { result } = await apply([fewer], { bandEdges: 2, flags: [path('bad.txt')] });
  // Three antennas keep 6 of the 15 baselines, on half the channels.
  expect(result).toMatchObject({ flaggedFraction: 0.8, antennasWithoutGains: [4] });
  expect(warnings).toEqual([expect.stringContaining('no gains, so they are flagged: 4')]);
});

test('gains of other times are refused, by name', async () => {
  const { apply, truth, gains } = setUp();
  const early = gains('early.calfits', pickGains(truth, { times: range(0, 1) }));
  await expect(apply([early])).rejects.toThrow(/early.calfits: There are data at/);
  expect((await apply([early], { nearestTime: true })).result.flaggedFraction).toBe(0);
});
