import { writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { writeUvflag } from '../../formats/uvflag/write.ts';
import type { Corruptions } from '../../science/corruptions/corruptions.ts';
import { trueGains } from '../../science/corruptions/true-gains.ts';
import { multiplyBy } from '../../science/filtering/series.ts';
import { flagTableFrom } from '../../science/flagging/collapse.ts';
import { withGains } from '../../science/gains/apply.ts';
import { withGainConvention } from '../../science/gains/convention.ts';
import { gainsFromBlock } from '../../science/gains/dataset.ts';
import { pickGains } from '../../science/gains/pick.ts';
import { noiseGains } from '../../science/gains/testing/gains.ts';
import { range } from '../../science/numerics/indices.ts';
import { seededRandom } from '../../science/numerics/random.ts';
import smoothCal from '../smooth-cal.task.ts';
import {
  dataOf,
  ran,
  readGains,
  rmsDistance,
  savedData,
  savedGains,
  scanMetadata,
  scratchPath,
} from './testing/cases.ts';

const [TIMES, CHANNELS] = [40, 200];
const INSTRUMENT = {
  seed: 4,
  delayRmsNs: 300,
  phaseSpreadDeg: 180,
  gainSpread: 0.1,
  bandpassRipple: 0.02,
  rotatedFeeds: [{ antenna: 3 }],
};

/** Eighty minutes over 100 MHz. */
function night(changes: Partial<Corruptions> = {}, noise = 0) {
  const data = scanMetadata({ timeCount: TIMES, channelCount: CHANNELS }, 5e5, 120);
  const truth = trueGains(data, { ...INSTRUMENT, ...changes });
  const [block, random] = [truth.read(), seededRandom(9)];
  block.values = block.values.map((part) => part + noise * Math.SQRT1_2 * random.normal());
  return { data, truth: truth.read().values, block, gains: gainsFromBlock(truth.metadata, block) };
}

const at = (antenna: number, channel: number, time: number) =>
  (antenna * CHANNELS + channel) * TIMES + time;
const placeOf = (sample: number) => ({
  channel: Math.floor(sample / TIMES) % CHANNELS,
  time: sample % TIMES,
});

async function smoothed(inputs: string[], options: object = {}) {
  const result = await ran(smoothCal, { inputs, output: scratchPath('smooth.calh5'), ...options });
  return { ...result, block: readGains(result.output) };
}

test.each([
  ['clean', 0.02],
  ['dpss', 0.025],
])(
  '%s lowers the noise of gains with long delays, a rotated feed, gaps and NaN',
  async (method, bound) => {
    const { truth, block, gains } = night({}, 0.1);
    block.flags.forEach((_, sample) => {
      const { channel, time } = placeOf(sample);
      if (channel % 40 > 2 && (time < 10 || time > 14)) return;
      block.flags[sample] = 1;
      block.values[2 * sample] = 1e6;
    });
    block.values[2 * at(1, 50, 20)] = NaN;
    const result = await smoothed([savedGains(gains)], { method });
    block.flags[at(1, 50, 20)] = 1;
    expect(result.block.flags).toEqual(block.flags);
    expect(result.block.values.every(Number.isFinite)).toBe(true);
    expect(Math.max(...result.feeds.map(({ delayNs }) => Math.abs(delayNs!)))).toBeGreaterThan(200);
    expect(rmsDistance(result.block.values, truth, (sample) => !block.flags[sample])).toBeLessThan(
      bound,
    );
    expect(result.warnings).toBe('');
  },
);

test('smoothing in turn puts steps into steady gains where the flags change; smoothing at once does not', async () => {
  const { block, gains } = night({ bandpassRipple: 0.2 });
  for (let channel = 20; channel < 32; channel++)
    block.flags.fill(1, at(0, channel, 20), at(0, channel, 24));
  const input = savedGains(gains);
  async function worstKink(method: string) {
    const { values } = (await smoothed([input], { method })).block;
    const kinks = [...range(32, 100)].map((channel) => {
      const [a, b, c] = [18, 19, 20].map((time) => values.subarray(2 * at(0, channel, time)));
      return Math.hypot(a[0] - 2 * b[0] + c[0], a[1] - 2 * b[1] + c[1]);
    });
    return Math.max(...kinks);
  }
  expect(await worstKink('dpss')).toBeLessThan((await worstKink('clean')) / 30);
});

test.each(['divide', 'multiply'] as const)(
  'a reflection in gains to %s by is smoothed away unless it is fitted',
  async (convention) => {
    const { block, gains } = night({ reflection: 0.05, reflectionDelayNs: 600 }, 0.003);
    block.flags.fill(1, at(0, 60, 0), at(0, 66, 0));
    const { gains: exact } = night({ reflection: 0.05, reflectionDelayNs: 600 });
    const truth = withGainConvention(exact, convention).read().values;
    const input = savedGains(withGainConvention(gains, convention));
    expect(
      rmsDistance((await smoothed([input], { method: 'dpss' })).block.values, truth),
    ).toBeGreaterThan(0.04);
    const kept = await smoothed([input], { method: 'dpss', reflections: true });
    expect(rmsDistance(kept.block.values, truth)).toBeLessThan(0.001);
    for (const { reflections } of kept.feeds) {
      expect(reflections).toHaveLength(1);
      expect(reflections[0].amplitude).toBeCloseTo(0.05, 3);
      expect(Math.abs(reflections[0].delayNs - 600)).toBeLessThan(60);
    }
  },
);

test.each([600, -600])(
  "the reference antenna's reflection at %d ns is not found again in every other feed",
  async (reflectionDelayNs) => {
    const input = savedGains(night({ reflection: 0.05, reflectionDelayNs }, 0.003).gains);
    const options = { method: 'dpss', reflections: true };
    const free = await smoothed([input], options);
    const referred = await smoothed([input], { ...options, referenceAntenna: 3 });
    referred.feeds.forEach(({ reflections }, feed) => {
      expect(reflections).toHaveLength(1);
      expect(reflections[0].delayNs).toBeCloseTo(free.feeds[feed].reflections[0].delayNs, 0);
      expect(reflections[0].amplitude).toBeCloseTo(0.05, 3);
    });
  },
);

test('gains that CLEAN misses at the ends of the band are named, with the remedy', async () => {
  const { block, gains } = night({}, 0.003);
  const values = block.values.map((part, at) => part * (1 + placeOf(at >> 1).channel / CHANNELS));
  const input = savedGains(gainsFromBlock(gains.metadata, { ...block, values }));
  expect((await smoothed([input])).warnings).toMatch(/ends of the band.*--method dpss/);
  expect((await smoothed([input], { method: 'dpss' })).warnings).toBe('');
});

test('noise is not taken for reflections', async () => {
  const { feeds } = await smoothed([savedGains(night({}, 0.1).gains)], { reflections: true });
  expect(feeds.flatMap(({ reflections }) => reflections)).toEqual([]);
});

test.each([600, -600])(
  'autocorrelations give a reflection at %d ns that noisy gains only hint at',
  async (reflectionDelayNs) => {
    const echo = { reflection: 0.02, reflectionDelayNs };
    const { data, truth, gains: exact } = night(echo);
    const { block: power, dataset: sky } = dataOf(data, (_, hertz) => [[(hertz / 1e8) ** -2.5, 0]]);
    for (let row = 0; row < 12; row++) power.data[2 * (row * CHANNELS + 33)] = 1e4;
    const flags = [scratchPath('rfi.json')];
    writeFileSync(
      flags[0],
      JSON.stringify({
        layers: [
          {
            reason: 'interference',
            rules: [{ kind: 'box', channels: [33, 33], integrations: [0, 1] }],
          },
        ],
      }),
    );
    const autos = [savedData(withGains(sky, exact, { direction: 'corrupt' }))];
    const { feeds } = await smoothed([savedGains(night(echo, 0.3).gains)], { autos, flags });
    for (const { reflections } of feeds) {
      expect(reflections[0].source).toBe('autocorrelations');
      expect(reflections[0].amplitude).toBeCloseTo(0.02, 4);
      expect(Math.abs(reflections[0].delayNs - reflectionDelayNs)).toBeLessThan(60);
    }
    const given = reflectionDelayNs > 0 ? night().gains : exact;
    const restored = await smoothed([savedGains(given)], { autos, flags, method: 'dpss' });
    expect(rmsDistance(restored.block.values, truth)).toBeLessThan(1e-4);
  },
);

test.each(['clean', 'dpss'])(
  '%s on a file with its neighbours as context gives that part of the whole night',
  async (method) => {
    const { gains } = night({ driftAmplitude: 0.1 }, 0.05);
    const files = [range(0, 17), range(17, 20), range(20, TIMES)].map((times) =>
      savedGains(pickGains(gains, { times })),
    );
    const whole = gainsFromBlock(gains.metadata, (await smoothed(files, { method })).block).read({
      times: range(17, 20),
    });
    const part = await smoothed([files[1]], { context: files, method });
    expect(part.contextTimeCount).toBe(37);
    expect(rmsDistance(part.block.values, whole.values)).toBeLessThan(1e-9);
    expect(
      rmsDistance((await smoothed([files[1]], { method })).block.values, whole.values),
    ).toBeGreaterThan(0.005);
  },
);

test('a missing file leaves flagged times in calfits', async () => {
  const { gains } = night();
  const files = [range(0, 10), range(20, TIMES)].map((times) =>
    savedGains(pickGains(gains, { times })),
  );
  const { block, warnings } = await smoothed(files, { output: scratchPath('smooth.calfits') });
  expect(warnings).toMatch(/10 flagged times fill the gaps/);
  expect([9, 10, 19, 20].map((time) => block.flags[at(2, 7, time)])).toEqual([0, 1, 1, 0]);
});

test('a feed that turns over in the night, and a wandering overall phase, survive', async () => {
  const { block, gains } = night();
  const turn = (sample: number, phase: number) =>
    multiplyBy(
      block.values.subarray(2 * sample, 2 * sample + 2),
      Float64Array.of(Math.cos(phase), Math.sin(phase)),
    );
  block.flags.forEach(
    (_, sample) => sample >= at(2, 0, 0) && placeOf(sample).time > 25 && turn(sample, Math.PI),
  );
  const steady = savedGains(gains);
  const result = await smoothed([steady], { method: 'dpss' });
  expect(rmsDistance(result.block.values, block.values)).toBeLessThan(1e-4);
  expect(result.warnings).toMatch(/change sign at a stroke for 11 xx/);
  block.flags.forEach((_, sample) => turn(sample, placeOf(sample).time));
  const wandering = savedGains(gains);
  expect((await smoothed([wandering])).warnings).toMatch(/need --reference-antenna/);
  const [a, b] = await Promise.all(
    [steady, wandering].map((input) => smoothed([input], { referenceAntenna: 0, method: 'dpss' })),
  );
  expect(rmsDistance(a.block.values, b.block.values)).toBeLessThan(1e-8);
});

test.each(['visibilities', 'baseline', 'waterfall'] as const)(
  'flags from a file of %s reach both antennas, but a dead antenna takes no other',
  async (type) => {
    const { data, gains } = night();
    const { block, dataset } = dataOf(data, () => [[1, 0]]);
    data.rows.antenna2.forEach((antenna, row) =>
      block.flags.fill(Number(antenna === 11), row * CHANNELS, (row + 1) * CHANNELS),
    );
    for (let baseline = 0; baseline < 6; baseline++)
      block.flags[(6 * 5 + baseline) * CHANNELS + 70] = 1;
    block.flags[(6 * 8 + 1) * CHANNELS + 90] = 1;
    const path = type === 'visibilities' ? savedData(dataset) : scratchPath('flags.h5');
    if (type !== 'visibilities') writeUvflag(flagTableFrom(dataset, type), path);
    const { flags } = (await smoothed([savedGains(gains)], { flags: [path] })).block;
    const expected = new Uint8Array(flags.length);
    for (const antenna of [0, 1, 2]) expected[at(antenna, 70, 5)] = 1;
    if (type !== 'waterfall') {
      expected.fill(1, at(2, 0, 0));
      expected[at(0, 90, 8)] = expected[at(1, 90, 8)] = 1;
    }
    expect(flags).toEqual(expected);
  },
);

test.each(['clean', 'dpss'])(
  '%s takes one time, one channel, leakage terms and wholly flagged gains, and keeps χ²',
  async (method) => {
    for (const shape of [
      { timeCount: 1, channelCount: 30 },
      { channelCount: 1 },
      { channelCount: 2 },
    ]) {
      const gains = noiseGains({
        ...shape,
        jones: ['xx', 'yy', 'xy', 'yx'],
        hasTotalQuality: true,
      });
      const { block } = await smoothed([savedGains(gains)], { method, reflections: true });
      expect(block.values.every(Number.isFinite)).toBe(true);
      expect(block).toMatchObject({ flags: gains.read().flags, quality: gains.read().quality });
    }
    const result = await smoothed([savedGains(noiseGains())], { method, bandEdges: 9 });
    expect(result.warnings).toMatch(/output is all flagged/);
  },
);

test('delays, uneven channels and an absent or dead reference antenna get a reason', async () => {
  await expect(smoothed([savedGains(noiseGains({ solution: 'delay' }))])).rejects.toThrow(
    /found delays/,
  );
  const gains = noiseGains();
  await expect(smoothed([savedGains(gains)], { referenceAntenna: 5 })).rejects.toThrow(
    /Choose one of 0, 3, 11, 12/,
  );
  await expect(
    smoothed([savedGains(gains)], { referenceAntenna: 3, badAntennas: '3y' }),
  ).rejects.toThrow(/yy gains are all flagged/);
  gains.metadata.channels.frequency[2] += 3.3e4;
  await expect(smoothed([savedGains(gains)])).rejects.toThrow(/evenly spaced.*--method dpss/);
});

test('spectral windows are smoothed apart, and times may come in any order', async () => {
  const { block, gains } = night();
  gains.metadata.channels.windowId.fill(1, 120);
  for (const antenna of [0, 1, 2]) {
    multiplyBy(
      block.values.subarray(2 * at(antenna, 120, 0), 2 * at(antenna + 1, 0, 0)),
      Float64Array.of(0, 3),
    );
  }
  const reversed = pickGains(gains, { times: range(0, TIMES).reverse() });
  const result = await smoothed([savedGains(reversed)], { method: 'dpss' });
  expect(rmsDistance(result.block.values, reversed.read().values)).toBeLessThan(1e-4);
});
