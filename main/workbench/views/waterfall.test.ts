import { renameSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { writeUvh5 } from '../../formats/uvh5/write.ts';
import { datasetFromBlock, type VisibilityDataset } from '../../science/visibilities/dataset.ts';
import type { Polarization } from '../../science/visibilities/polarization.ts';
import { pickSamples } from '../../science/visibilities/view.ts';
import { scratchFolder } from '../../testing/folders.ts';
import { noiseDataset } from '../../testing/visibilities.ts';
import cut from './cut.view.ts';
import outline from './outline.view.ts';
import { waterfallOf } from './waterfall.view.ts';
import { trackOf } from './waterfalls/track.ts';

const request = { checkpoint: () => undefined };

function whole(
  dataset: VisibilityDataset,
  baseline: [number, number],
  polarization: Polarization,
  pixels = 500,
  ignoreFlags = true,
) {
  const track = trackOf(dataset, baseline, polarization);
  const [timeRange, frequencyRange] = [track.times, track.frequencies].map(
    ({ low, high }): [number, number] => [low[0], high.at(-1)!],
  );
  return waterfallOf(
    track,
    { timeRange, frequencyRange, width: pixels, height: pixels, ignoreFlags },
    request,
  );
}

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
  expect(reversed.phaseDeg).toEqual(stored.phaseDeg.map((phase) => -phase));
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
        const { amplitude, phaseDeg } = whole(dataset, [0, 1], 'xx', pixels, false);
        expect(phaseDeg[amplitude.indexOf(50)]).toBe(-90);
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
