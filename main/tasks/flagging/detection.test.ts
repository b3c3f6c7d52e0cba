import { describe, expect, test } from 'vitest';
import { CANDIDATE_DEFAULTS, findCandidates } from '../../science/flagging/candidates.ts';
import { withoutFlags } from '../../science/flagging/layers.ts';
import { countFlags, planeOf } from '../../science/flagging/plane.ts';
import { interferenceScene, scoreFlags } from '../../science/flagging/testing/interference.ts';
import { indicesWhere } from '../../science/numerics/indices.ts';
import { changeSamples } from '../../science/visibilities/view.ts';
import { noiseDataset } from '../../testing/visibilities.ts';
import { detectedFlags } from './testing/detect.ts';

describe.each(['xrfi', 'sumthreshold', 'ssins'])('%s with its defaults', (method) => {
  test.each([
    ['random', 0],
    ['steady', 0],
    ['random', 10],
    ['steady', 10],
  ] as const)(
    'finds 99 in 100 samples at 10σ, of %s phase over a sky of %iσ',
    async (phase, sky) => {
      const { dataset, kinds } = interferenceScene({ amplitude: 10, phase, sky, seed: 5 });
      const { found, falseFlags } = scoreFlags(kinds, await detectedFlags(dataset, { method }));
      expect(found).toBeGreaterThanOrEqual(0.99);
      expect(falseFlags).toBeLessThan(0.01);
    },
  );

  test.each([0, NaN, 1])('finds nothing in data that are all %d', async (value) => {
    const noise = withoutFlags(noiseDataset({ timeCount: 12 }));
    const constant = changeSamples(noise, noise.metadata, ({ data }) => void data.fill(value));
    expect(countFlags(await detectedFlags(constant, { method }))).toBe(0);
  });

  test('finds a spike in a single channel', async () => {
    const noise = withoutFlags(
      noiseDataset({ timeCount: 30, channelCount: 1, polarizations: ['xx'] }),
    );
    const spiked = changeSamples(noise, noise.metadata, ({ data }, { rows }) =>
      rows.forEach((row, place) => (data[2 * place] += row === 151 ? 100 : 0)),
    );
    expect((await detectedFlags(spiked, { method }))[151]).toBe(1);
  });
});

test('a single time is searched in frequency by xrfi, and refused by SSINS', async () => {
  const { dataset, kinds } = interferenceScene({ amplitude: 30, phase: 'steady', timeCount: 1 });
  expect(scoreFlags(kinds, await detectedFlags(dataset, {})).found).toBe(1);
  await expect(detectedFlags(dataset, { method: 'ssins' })).rejects.toThrow(
    /no baseline has two in a row/,
  );
});

test('a night that is searched in tiles has no seams', async () => {
  const { dataset, block } = interferenceScene({
    amplitude: 5,
    phase: 'random',
    antennaNumbers: [0, 1],
    timeCount: 1100,
    channelCount: 40,
  });
  const rows = indicesWhere(block.rowCount, (row) => row % 3 === 1);
  const whole = findCandidates(planeOf(block, rows, 0), {
    ...CANDIDATE_DEFAULTS,
    sustainedTimes: 0,
    seedSigma: 3,
  });
  const tiled = await detectedFlags(dataset, {
    sustainedTimes: 0,
    seedSigma: 3,
    pixelFraction: 1,
    broadcastLimit: 0,
  });
  expect(countFlags(whole)).toBeGreaterThan(100);
  expect(tiled.filter((_, at) => Math.floor(at / 40) % 3 === 1)).toEqual(
    whole.map((flag) => Number(flag > 0)),
  );
});
