import { expect, test } from 'vitest';
import { SPEED_OF_LIGHT } from '../../science/constants.ts';
import { seededRandom } from '../../science/numerics/random.ts';
import { norm, vectorAt } from '../../science/numerics/vectors.ts';
import type { VisibilityMetadata } from '../../science/visibilities/metadata.ts';
import applyFlags from '../apply-flags.task.ts';
import delayFilter from '../delay-filter.task.ts';
import flag from '../flag.task.ts';
import {
  dataOf,
  ran,
  readData,
  rmsDistance,
  savedData,
  scanMetadata,
  scratchPath,
} from './testing/cases.ts';

const CHANNELS = 256;
const scan = (timeCount = 1) => scanMetadata({ channelCount: CHANNELS, timeCount }, 1e5);
const horizonOf = ({ rows }: VisibilityMetadata, row: number) =>
  norm(vectorAt(rows.uvw, row)) / SPEED_OF_LIGHT;
const skyOn = (metadata: VisibilityMetadata, faint = 0) =>
  dataOf(metadata, (row, hertz) => [
    [
      100,
      0.7 * horizonOf(metadata, row) * hertz +
        (metadata.rows.antenna1[row] === metadata.rows.antenna2[row] ? 0 : row / 400),
    ],
    [50, -0.2 * horizonOf(metadata, row) * hertz],
    [faint, 3e-6 * hertz],
  ]);
const isInner = (sample: number) => Math.abs((sample % CHANNELS) - 128) < 64;

async function filtered(input: string, options: object = {}) {
  const output = scratchPath('filtered.uvh5');
  const result = await ran(delayFilter, { inputs: [input], output, ...options });
  return { ...result, block: readData(output) };
}

test.each([
  ['clean', 'ascending', 1],
  ['clean', 'descending', 1],
  ['dpss', 'ascending', 0.1],
  ['dpss', 'uneven', 0.1],
])(
  '%s on %s channels removes a sky of 100 Jy and leaves 1 Jy at 3 µs',
  async (method, order, bound) => {
    const metadata = scan();
    const { frequency } = metadata.channels;
    if (order === 'descending') frequency.reverse();
    if (order === 'uneven')
      frequency.forEach((hertz, at) => (frequency[at] = hertz + 3e4 * Math.sin(at)));
    const { block, dataset } = skyOn(metadata, 1);
    block.flags.forEach((_, at) => (block.flags[at] = Number(at % 37 === 5)));
    const result = await filtered(savedData(dataset), { method, standoffNs: 100 });
    const faint = dataOf(metadata, (_, hertz) => [[1, 3e-6 * hertz]]).block.data;
    expect(result.block.flags).toEqual(block.flags);
    expect(
      rmsDistance(result.block.data, faint, (at) => isInner(at) && !block.flags[at]),
    ).toBeLessThan(bound);
  },
);

test('the band follows the sky of phased data to −w / c', async () => {
  const metadata = scan();
  metadata.phaseCentres = [{ id: 0, name: 'east', kind: 'driftscan', azimuth: 1, elevation: 0.1 }];
  const lengths = metadata.rows.timeJd.map((_, row) => horizonOf(metadata, row));
  lengths.forEach((delay, row) => metadata.rows.uvw.set([0, 0, delay * SPEED_OF_LIGHT], 3 * row));
  const { dataset } = dataOf(metadata, (row, hertz) => [[1, -1.9 * lengths[row] * hertz]]);
  const { block } = await filtered(savedData(dataset), { method: 'dpss' });
  expect(Math.max(...block.data.map(Math.abs))).toBeLessThan(1e-3);
});

test('narrow gaps are filled and unflagged; wide gaps and band edges stay flagged', async () => {
  const truth = skyOn(scan()).block.data;
  const { block, dataset } = skyOn(scan());
  block.flags.fill(1, 256, 260).fill(1, 300, 302).fill(1, 400, 460);
  block.data.fill(NaN, 600, 604);
  const [inpainted, model] = [scratchPath('filled.uvh5'), scratchPath('model.uvh5')];
  await filtered(savedData(dataset), { method: 'dpss', inpainted, model });
  const filled = readData(inpainted);
  expect([257, 300, 430].map((at) => filled.flags[at])).toEqual([1, 0, 1]);
  expect([299, 300].map((at) => filled.sampleCounts[at])).toEqual([1, 0]);
  expect(filled.data[600]).toBeCloseTo(truth[600], 1);
  expect(filled.data[598]).toBe(truth[598]);
  expect(rmsDistance(readData(model).data, truth, (at) => !block.flags[at])).toBeLessThan(0.01);
});

test('CLEAN that cannot reach its tolerance ends, and says where', async () => {
  const input = savedData(skyOn(scan()).dataset);
  const kept = await filtered(input, { maxIterations: 20 });
  expect(kept.unconvergedCount).toBe(6);
  expect(kept.warnings).toMatch(
    /did not converge in 20 steps on 6 spectra, the first on baseline 0_0/,
  );
  expect(kept.block.flags).not.toContain(1);
  expect(
    (await filtered(input, { maxIterations: 20, flagUnconverged: true })).block.flags,
  ).not.toContain(0);
});

test.each(['clean', 'dpss'])(
  '%s flags NaN and empty spectra, writes no NaN, and keeps autocorrelations real',
  async (method) => {
    const { block, dataset } = skyOn(scan());
    block.data[2 * 300] = NaN;
    block.data[2 * 301] = Infinity;
    block.flags.fill(1, 512, 768).fill(1, 1024, 1275).fill(1, 9, 12);
    const result = await filtered(savedData(dataset), { method });
    expect(result).toMatchObject({ sparseCount: 2, unconvergedCount: 0 });
    expect(result.block.data.every(Number.isFinite)).toBe(true);
    expect([299, 300, 301, 1279].map((at) => result.block.flags[at])).toEqual([0, 1, 1, 1]);
    expect(result.block.data.subarray(0, 512).every((part, at) => at % 2 === 0 || part === 0)).toBe(
      true,
    );
  },
);

test('uneven channels and a lone channel get a reason', async () => {
  const metadata = scan();
  metadata.channels.frequency[9] += 3.3e4;
  await expect(filtered(savedData(skyOn(metadata).dataset))).rejects.toThrow(
    /data.uvh5: CLEAN needs evenly spaced.*--method dpss/,
  );
  const lone = await filtered(savedData(skyOn(scanMetadata({ channelCount: 1 }, 1e5)).dataset));
  expect(lone.warnings).toMatch(/too few or too wide/);
  expect(lone.block.flags).not.toContain(0);
});

test('faint interference under a bright sky is found only after filtering, and its flags go on the data', async () => {
  const { block, dataset } = skyOn(scan(20));
  const random = seededRandom(3);
  block.data.forEach((part, at) => (block.data[at] = part + 0.02 * random.normal()));
  const hits = [1, 2, 4].map((baseline) => (9 * 6 + baseline) * CHANNELS + 120);
  for (const at of hits) block.data[2 * at] += 1;
  const input = savedData(dataset);
  async function flagsFrom(searched: string) {
    const [flags, output] = [scratchPath('rfi.h5'), scratchPath('flagged.uvh5')];
    await ran(flag, {
      inputs: [searched],
      output: flags,
      keep: 'broadcast',
      flagType: 'waterfall',
    });
    await ran(applyFlags, { inputs: [input], flags: [flags], output });
    return readData(output).flags;
  }
  expect((await flagsFrom(input))[hits[0]]).toBe(0);
  const flags = await flagsFrom((await filtered(input, { method: 'dpss' })).output);
  expect(hits.map((at) => flags[at])).toEqual([1, 1, 1]);
  expect(flags.filter(Boolean).length).toBeLessThan(0.01 * flags.length);
});

test('sky that CLEAN leaves at the ends of the band is reported, and noise is not', async () => {
  const { block, dataset } = skyOn(scan());
  const input = savedData(dataset);
  expect((await filtered(input)).warnings).toMatch(/ends of the band.*--method dpss/);
  expect((await filtered(input, { method: 'dpss' })).edgeResidualCount).toBe(0);
  const random = seededRandom(1);
  block.data.forEach((_, at) => (block.data[at] = random.normal()));
  expect((await filtered(savedData(dataset))).edgeResidualCount).toBe(0);
});
