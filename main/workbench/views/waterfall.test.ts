import { renameSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { writeUvh5 } from '../../formats/uvh5/write.ts';
import { datasetFromBlock, type VisibilityDataset } from '../../science/visibilities/dataset.ts';
import type { Polarization } from '../../science/visibilities/polarization.ts';
import { pickSamples, withColumns } from '../../science/visibilities/view.ts';
import { scratchFolder } from '../../testing/folders.ts';
import { noiseDataset } from '../../testing/visibilities.ts';
import cut from './cut.view.ts';
import outline from './outline.view.ts';
import waterfall, { waterfallOf } from './waterfall.view.ts';
import { comparedStrip } from './waterfalls/comparison.ts';
import { delayStrip } from './waterfalls/delays.ts';
import { QUANTITIES } from './waterfalls/reduction.ts';
import { type Strip, stripOf } from './waterfalls/strip.ts';
import { trackOf } from './waterfalls/track.ts';

const request = { checkpoint: () => undefined };

function pictureOf(strip: Strip, pixels = 500, ignoreFlags = true) {
  const [timeRange, acrossRange] = [strip.track.times, strip.across].map(
    ({ low, high }): [number, number] => [low[0], high.at(-1)!],
  );
  const quantities = [...QUANTITIES];
  const frame = { timeRange, acrossRange, width: pixels, height: pixels, quantities, ignoreFlags };
  const { values, flags, ...rest } = waterfallOf(strip, frame, request);
  return { ...(values as Required<typeof values>), ...rest, share: values.flags!, flags };
}

const whole = (
  dataset: VisibilityDataset,
  baseline: [number, number],
  polarization: Polarization,
  pixels?: number,
  ignoreFlags?: boolean,
) => pictureOf(stripOf(trackOf(dataset, baseline, polarization)), pixels, ignoreFlags);

const stripFrom = (dataset: VisibilityDataset) => stripOf(trackOf(dataset, [0, 1], 'xx'));

/** One baseline, 0–1, of ones. It is the second of each time's three rows. */
function ones(timeCount: number, channelCount: number) {
  const noise = noiseDataset({
    antennaNumbers: [0, 1],
    timeCount,
    channelCount,
    polarizations: ['xx'],
  });
  const block = noise.read();
  block.flags.fill(0);
  block.data.forEach((_, at) => (block.data[at] = 1 - (at % 2)));
  const place = (time: number, channel: number) => (3 * time + 1) * channelCount + channel;
  return { block, place, dataset: datasetFromBlock(noise.metadata, block) };
}

test('a reversed pair is conjugated, with xy and yx swapped', () => {
  const dataset = noiseDataset();
  const [stored, reversed] = [whole(dataset, [3, 11], 'yx'), whole(dataset, [11, 3], 'xy')];
  expect(reversed.amplitude).toEqual(stored.amplitude);
  expect(reversed.phase).toEqual(stored.phase.map((degrees) => -degrees));
});

test('a reversed pair whose other hand is absent is refused', () => {
  const dataset = noiseDataset({ polarizations: ['xx', 'xy'] });
  expect(() => whole(dataset, [11, 3], 'xy')).toThrow('no xy data on baseline 11–3');
});

test('the order of rows and channels makes no difference', () => {
  const dataset = noiseDataset();
  const shuffled = (length: number) =>
    fc
      .shuffledSubarray([...Array(length).keys()], { minLength: length })
      .map((order) => Int32Array.from(order));
  fc.assert(
    fc.property(shuffled(30), shuffled(5), (rows, channels) => {
      expect(whole(pickSamples(dataset, { rows, channels }), [0, 12], 'yy')).toEqual(
        whole(dataset, [0, 12], 'yy'),
      );
    }),
  );
});

test('a spike of one sample survives any zoom, unless it is flagged', () => {
  fc.assert(
    fc.property(
      fc.nat(39),
      fc.nat(99),
      fc.integer({ min: 1, max: 30 }),
      (time, channel, pixels) => {
        const { block, place, dataset } = ones(40, 100);
        block.data.set([0, -50], 2 * place(time, channel));
        const { amplitude, phase } = whole(dataset, [0, 1], 'xx', pixels, false);
        expect(phase[amplitude.indexOf(50)]).toBe(-90);
        block.flags[place(time, channel)] = 1;
        expect(whole(dataset, [0, 1], 'xx', pixels, false).amplitude).not.toContain(50);
      },
    ),
  );
});

test('NaN and infinity stay flagged when flags are ignored', () => {
  const { block, place, dataset } = ones(1, 3);
  block.data[2 * place(0, 0)] = NaN;
  block.data[2 * place(0, 2) + 1] = Infinity;
  expect([...whole(dataset, [0, 1], 'xx').flags]).toEqual([1, 0, 1]);
});

test('a cut breaks at a gap, and a file that is replaced is read again', async () => {
  const folder = scratchFolder();
  const paths = [join(folder, 'night.uvh5')];
  writeUvh5(pickSamples(noiseDataset(), { channels: Int32Array.of(4, 1, 0) }), paths[0]);
  const { positions } = await cut.compute(
    { paths, baseline: [0, 3], polarization: 'xx', along: 'frequency', at: 0 },
    request,
  );
  expect([...positions]).toEqual([150e6, 150.1e6, NaN, 150.4e6]);

  writeUvh5(noiseDataset({ timeCount: 7 }), join(folder, 'new.uvh5'));
  renameSync(join(folder, 'new.uvh5'), paths[0]);
  expect((await outline.compute({ paths }, request)).timeJd).toHaveLength(7);
});

test('a lone flagged channel or integration shows at any zoom', () => {
  fc.assert(
    fc.property(
      fc.nat(39),
      fc.boolean(),
      fc.integer({ min: 1, max: 50 }),
      (line, isTime, pixels) => {
        const { block, place, dataset } = ones(40, 40);
        for (let at = 0; at < 40; at++) block.flags[isTime ? place(line, at) : place(at, line)] = 1;
        const { flags, partlyFlagged, share } = whole(dataset, [0, 1], 'xx', pixels, false);
        expect([...flags].map((flag, cell) => flag + partlyFlagged[cell])).toEqual(
          [...share].map(Math.ceil),
        );
        expect(share.some((part) => part > 0)).toBe(true);
      },
    ),
  );
});

test.each([64, 45])(
  'a source peaks at its delay with its flux, in %i channels with a hole',
  (count) => {
    const { block, place, dataset } = ones(1, count);
    const delay = 7 / (count * 1e5);
    dataset.metadata.channels.frequency.forEach((hertz, channel) => {
      const angle = 2 * Math.PI * hertz * delay;
      block.data.set([3 * Math.cos(angle), 3 * Math.sin(angle)], 2 * place(0, channel));
    });
    block.data[2 * place(0, 20)] = 1e6;
    block.flags[place(0, 20)] = 1;
    const channels = Int32Array.from(Array(count).keys()).filter((channel) => channel !== 30);
    const strip = delayStrip(stripFrom(pickSamples(dataset, { channels })), undefined, false);
    const { amplitude } = pictureOf(strip);
    const peak = Math.max(...amplitude);
    expect(peak).toBeCloseTo(3, 5);
    expect(strip.across.centre[amplitude.indexOf(peak)] / delay).toBeCloseTo(1, 9);
  },
);

test('a delay spectrum of one channel, or of uneven ones, is refused with the reason', () => {
  expect(() => delayStrip(stripFrom(ones(2, 1).dataset), undefined, false)).toThrow('two channels');
  const { dataset } = ones(2, 4);
  dataset.metadata.channels.frequency[3] += 37e3;
  expect(() => delayStrip(stripFrom(dataset), undefined, false)).toThrow('not evenly spaced');
  expect(delayStrip(stripFrom(dataset), [0, 150.25e6], false).across.centre).toHaveLength(3);
});

test('a comparison matches times, channels and reversed baselines, and leaves the rest blank', () => {
  const [first, other] = [ones(3, 3), ones(3, 3)];
  first.block.data.set([3, 4], 2 * first.place(1, 2));
  other.block.data.set([0, -2], 2 * other.place(1, 2));
  other.block.flags[other.place(2, 1)] = 1;
  const { antenna1, antenna2 } = other.dataset.metadata.rows;
  const second = pickSamples(
    withColumns(other.dataset, { antenna1: antenna2, antenna2: antenna1 }),
    {
      rows: Int32Array.of(7, 4),
      channels: Int32Array.of(2, 1),
    },
  );
  const compared = (operation: 'difference' | 'ratio') =>
    pictureOf(
      comparedStrip(stripFrom(first.dataset), stripFrom(second), operation, 'time'),
      500,
      false,
    );
  expect([...compared('difference').real]).toEqual([NaN, NaN, NaN, NaN, 0, 3, NaN, NaN, 0]);
  expect([...compared('difference').flags]).toEqual([0, 0, 0, 0, 0, 0, 0, 1, 0]);
  // (3 + 4i) / 2i
  expect([compared('ratio').real[5], compared('ratio').imaginary[5]]).toEqual([2, -1.5]);
});

test('two nights match by LST across 24 h, and not by time', () => {
  const step = (2 * Math.PI * 10) / 86_164;
  const night = (days: number, firstLst: number) => {
    const { block, place, dataset } = ones(4, 1);
    for (let time = 0; time < 4; time++) block.data[2 * place(time, 0)] = time + 1;
    const { timeJd, lst } = dataset.metadata.rows;
    const turned = lst.map(
      (_, row) => ((firstLst + Math.floor(row / 3)) * step + 2 * Math.PI) % (2 * Math.PI),
    );
    return stripFrom(withColumns(dataset, { timeJd: timeJd.map((jd) => jd + days), lst: turned }));
  };
  const [first, second] = [night(0, -2.1), night(1, -0.9)];
  expect([...pictureOf(comparedStrip(first, second, 'second', 'lst')).real]).toEqual([
    NaN,
    1,
    2,
    3,
  ]);
  expect(() => comparedStrip(first, second, 'ratio', 'time')).toThrow('match them by LST');
});

test('layers flag samples, and a highlighted layer only marks them', async () => {
  const paths = [join(scratchFolder(), 'ones.uvh5')];
  writeUvh5(ones(1, 3).dataset, paths[0]);
  const { timeRange, frequencyRange: acrossRange } = await outline.compute({ paths }, request);
  const layer = (channel: number) => [
    { reason: 'test', rules: [{ kind: 'box', channels: [channel, channel] }] },
  ];
  const track = {
    paths,
    baseline: [0, 1],
    polarization: 'xx',
    layers: layer(0),
    highlight: layer(2),
  };
  const frame = { timeRange, acrossRange, width: 9, height: 9, quantities: [] };
  const { flags, highlighted } = await waterfall.compute(
    waterfall.parameters.parse({ ...track, ...frame }),
    request,
  );
  expect([[...flags], [...highlighted!]]).toEqual([
    [1, 0, 0],
    [0, 0, 1],
  ]);
});
