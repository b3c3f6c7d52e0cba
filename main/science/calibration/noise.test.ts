import { expect, test } from 'vitest';
import { noiseDataset } from '../../testing/visibilities.ts';
import { changeSamples, pickSamples } from '../visibilities/view.ts';
import { noiseFinder } from './noise.ts';

/** Rows 0_0, 0_1 and 1_1, of 100 kHz and 10 s. The powers are 2 and 3 in x, and 5 and 7 in y. */
const source = noiseDataset({ antennaNumbers: [0, 1], timeCount: 1, channelCount: 2 });
const dataset = changeSamples(source, source.metadata, ({ data, flags }, { rows }) => {
  flags.fill(0);
  rows.forEach((row, place) => {
    for (const channel of [0, 8]) data.set(row === 0 ? [2, 0, 5] : [3, 0, 7], 16 * place + channel);
    if (row === 2) flags[8 * place + 4] = 1;
  });
});

test('each correlation takes the powers of its own two feeds', () => {
  const counts = Float32Array.of(1, 1, 1, 1, 1, 4, 0, 1);
  const variances = noiseFinder(dataset)?.({ rows: Int32Array.of(1) }, counts) ?? [];
  const expected = [6, 35, 14, 15, NaN, 35 / 4, 14, NaN];
  expect([...variances]).toEqual(expected.map((powers) => powers / 1e6));
});

test('without autocorrelations there is no prediction', () => {
  expect(noiseFinder(pickSamples(dataset, { rows: Int32Array.of(1) }))).toBeUndefined();
});
