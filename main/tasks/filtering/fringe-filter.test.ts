import { expect, test } from 'vitest';
import { SECONDS_PER_DAY, SPEED_OF_LIGHT, TURN } from '../../science/constants.ts';
import { withCrosstalk } from '../../science/corruptions/crosstalk.ts';
import { range } from '../../science/numerics/indices.ts';
import { conjugateBaselines } from '../../science/visibilities/conjugate.ts';
import { pickSamples } from '../../science/visibilities/view.ts';
import fringeFilter from '../fringe-filter.task.ts';
import {
  dataOf,
  ran,
  readData,
  rmsDistance,
  savedData,
  scanMetadata,
  scratchPath,
} from './testing/cases.ts';

const TIMES = 240;

/** Two hours of a 1 Jy source that crosses the zenith, under 10 Jy of cross-talk. */
function night(timeCount = TIMES) {
  const metadata = scanMetadata(
    { timeCount, channelCount: 3, polarizations: ['xx', 'yy'] },
    1e6,
    30,
  );
  const { rows, telescope } = metadata;
  const sky = dataOf(metadata, (row, hertz) => {
    const hourAngle =
      (TURN * ((rows.timeJd[row] - rows.timeJd[0]) * SECONDS_PER_DAY - 3600)) / 86_164;
    const east = -Math.cos(telescope.site.latitude) * Math.sin(hourAngle);
    return [[1, (rows.uvw[3 * row] * east * hertz) / SPEED_OF_LIGHT]];
  });
  return { ...sky, corrupted: withCrosstalk(sky.dataset, { seed: 1, crosstalk: 10 }) };
}

async function filtered(inputs: string[], options: object = {}) {
  const output = scratchPath('filtered.uvh5');
  const result = await ran(fringeFilter, { inputs, output, ...options });
  return { ...result, block: readData(output) };
}

test('cross-talk goes, flags or not, and the sky and the autocorrelations stay', async () => {
  const { block, dataset, corrupted } = night();
  block.flags.forEach((_, at) => (block.flags[at] = Number(at % 101 === 7)));
  const isGood = (at: number) => !block.flags[at];
  expect(rmsDistance(corrupted.read().data, block.data, isGood)).toBeGreaterThan(7);
  const result = await filtered([savedData(corrupted)]);
  expect(result.block.flags).toEqual(block.flags);
  expect(rmsDistance(result.block.data, block.data, isGood)).toBeLessThan(0.2);
  expect(result.block.data.subarray(0, 12)).toEqual(block.data.subarray(0, 12));
  expect(
    rmsDistance(result.block.data, (await filtered([savedData(dataset)])).block.data),
  ).toBeLessThan(1e-9);
});

test('a file with its neighbours as context is that part of the whole night', async () => {
  const { corrupted } = night();
  const part = (first: number, end: number) =>
    pickSamples(corrupted, { rows: range(6 * first, 6 * end) });
  const own = savedData(part(100, 104));
  const context = [
    savedData(conjugateBaselines(part(0, 100), 'ant2<ant1')),
    own,
    savedData(conjugateBaselines(part(104, TIMES), 'ant2<ant1')),
  ];
  const whole = (await filtered([savedData(corrupted)])).block.data.subarray(72 * 100, 72 * 104);
  expect(rmsDistance((await filtered([own], { context })).block.data, whole)).toBeLessThan(1e-9);
});

test('the loss that is reported is the loss that a source suffers, and it can be flagged', async () => {
  const { dataset } = night(12);
  const input = savedData(dataset);
  const { lossyBaselines, warnings, block } = await filtered([input], {
    halfWidthMillihertz: 0,
    mostLoss: 0,
  });
  expect(warnings).toMatch(/On 3 baselines.*turns too slowly/);
  const left =
    rmsDistance(
      block.data,
      block.data.map(() => 0),
      (at) => at % 36 === 6,
    ) ** 2;
  expect(1 - left).toBeCloseTo(lossyBaselines[0].zenithLoss, 1);
  const { flags } = (await filtered([input], { mostLoss: 0, flagLossy: true })).block;
  expect([flags[0], flags[6]]).toEqual([0, 1]);
});

test('a series with one sample is flagged, and NaN does not spread', async () => {
  const { block, dataset } = night(12);
  for (let time = 1; time < 12; time++) block.flags[36 * time + 6] = 1;
  block.data[2 * 7] = block.data[0] = NaN;
  const result = await filtered([savedData(dataset)]);
  expect(result.sparseCount).toBe(1);
  expect([6, 7, 43].map((at) => result.block.flags[at])).toEqual([1, 1, 0]);
  expect(result.block.data.every(Number.isFinite)).toBe(true);
});

test('a single time, phased data and context on other channels get a reason', async () => {
  await expect(filtered([savedData(night(1).dataset)])).rejects.toThrow(/found a single time/);
  const { dataset } = night(4);
  const context = [savedData(pickSamples(dataset, { channels: range(0, 2) }))];
  await expect(filtered([savedData(dataset)], { context })).rejects.toThrow(
    /on the data's channels \(3 from 100 MHz\)/,
  );
  dataset.metadata.phaseCentres = [
    { id: 0, name: 'field', kind: 'sidereal', ra: 1, dec: 0, frame: 'icrs' },
  ];
  await expect(filtered([savedData(dataset)])).rejects.toThrow(/phase --drift/);
});
