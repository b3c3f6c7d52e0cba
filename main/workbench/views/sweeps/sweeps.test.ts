import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { writeUvh5 } from '../../../formats/uvh5/write.ts';
import { datasetFromBlock } from '../../../science/visibilities/dataset.ts';
import { scratchFolder } from '../../../testing/folders.ts';
import { noiseDataset } from '../../../testing/visibilities.ts';
import matrix from '../antenna-matrix.view.ts';
import autoSpectra from '../auto-spectra.view.ts';
import order from '../baseline-order.view.ts';
import densityRange from '../density-range.view.ts';
import density from '../density.view.ts';
import type { Measure } from './measures.ts';

const request = { checkpoint: () => undefined };
const numbers = [0, 3, 11, 12];
const piece: [number, number] = [0, 30];

/** A file of noise with a NaN in it, and a plain list of its good samples. */
function noiseFile(precision: 'single' | 'double' = 'single') {
  const noise = noiseDataset({ precision });
  const { rows, channels, polarizations } = noise.metadata;
  const block = noise.read();
  block.data[2 * 23 + 1] = NaN;
  rows.lst.forEach((_, row) => (rows.lst[row] = [6.28, 0.001, 0.002][Math.floor(row / 10)]));
  const paths = [join(scratchFolder(), 'noise.uvh5')];
  writeUvh5(datasetFromBlock(noise.metadata, block), paths[0]);
  const samples = Array.from(block.flags, (flag, at) => {
    const [row, channel] = [Math.floor(at / 20), Math.floor(at / 4) % 5];
    const [real, imaginary] = block.data.subarray(2 * at);
    const [u, v, w] = rows.uvw.subarray(3 * row);
    const frequency = channels.frequency[channel];
    const wavelength = 299_792_458 / frequency;
    const measures: Record<Exclude<Measure, 'antenna'>, number> = {
      ...{ real, imaginary, u, v, w, frequency, channel },
      amplitude: Math.hypot(real, imaginary),
      phase: (Math.atan2(imaginary, real) * 180) / Math.PI,
      count: block.sampleCounts[at],
      uvDistance: Math.hypot(u, v),
      uvDistanceWavelengths: Math.hypot(u, v) / wavelength,
      uWavelengths: u / wavelength,
      vWavelengths: v / wavelength,
      wWavelengths: w / wavelength,
      time: rows.timeJd[row],
      lst: 86_400 * (rows.lst[row] / (2 * Math.PI) + Number(row >= 10)),
      antenna1: rows.antenna1[row],
      antenna2: rows.antenna2[row],
    };
    return { measures, polarization: polarizations[at % 4], isGood: !flag && at !== 23 };
  });
  return { paths, good: samples.filter(({ isGood }) => isGood) };
}

const sum = (values: Iterable<number>) => [...values].reduce((total, value) => total + value, 0);

test.each(['single', 'double'] as const)(
  'any measure against any other, in %s precision and two pieces, is a plain count',
  async (precision) => {
    const { paths, good } = noiseFile(precision);
    const measure = fc.constantFrom(
      ...(Object.keys(good[0].measures) as (keyof (typeof good)[0]['measures'])[]),
    );
    await fc.assert(
      fc.asyncProperty(measure, measure, fc.nat(30), async (across, up, split) => {
        const [x, y] = [across, up].map((name) => {
          const values = good.map(({ measures }) => measures[name]);
          const [low, high] = [Math.min(...values), Math.max(...values)];
          // The bins leave some samples out, and no edge falls on a round number.
          const edges = [0, 1, 2, 3, 4, 5].map(
            (edge) => low + (high - low) * (0.1713 * edge - 0.0119),
          );
          return {
            measure: name,
            log: false,
            edges,
            low,
            high,
            bins: values.map((value) => edges.findLastIndex((edge) => edge <= value)),
          };
        });
        const expected = new Array(25).fill(0);
        x.bins.forEach(
          (column, at) => column < 5 && y.bins[at] < 5 && expected[5 * y.bins[at] + column]++,
        );
        const early = await density.compute({ paths, x, y, piece: [0, split] }, request);
        const late = await density.compute({ paths, x, y, piece: [split, 30] }, request);
        expect([...early.counts].map((count, cell) => count + late.counts[cell])).toEqual(expected);
        const { extents } = await densityRange.compute({ paths, x, y }, request);
        [x.low, x.high, y.low, y.high].forEach((end, at) =>
          expect(extents[at]).toBeCloseTo(end, 7),
        );
      }),
      { numRuns: 60 },
    );
  },
);

test('against antenna a sample counts at both ends, and logarithmic bins are even in the logarithm', async () => {
  const { paths, good } = noiseFile();
  const x = { measure: 'antenna' as const, log: false, edges: [2.5, 3.5] };
  const y = { measure: 'amplitude' as const, log: true, edges: [0.01, 1, 100] };
  const { counts } = await density.compute(
    { paths, x, y, piece, correlations: 'cross', polarization: 'yy' },
    request,
  );
  const own = good.filter(
    ({ measures, polarization }) =>
      polarization === 'yy' && (measures.antenna1 === 3) !== (measures.antenna2 === 3),
  );
  const faint = own.filter(({ measures }) => measures.amplitude < 1).length;
  expect([...counts]).toEqual([faint, own.length - faint]);
});

test("the matrix's far side holds the conjugate of the other hand", async () => {
  const { paths, good } = noiseFile();
  const sums = await matrix.compute({ paths, piece, numbers, polarization: 'xy' }, request);
  const parts = (name: string) =>
    good
      .filter(
        ({ measures, polarization }) =>
          polarization === name && measures.antenna1 === 0 && measures.antenna2 === 3,
      )
      .map(({ measures }) => measures.imaginary);
  expect(sums.imaginary[1]).toBeCloseTo(sum(parts('xy')), 5);
  expect(sums.imaginary[4]).toBeCloseTo(-sum(parts('yx')), 5);
  expect([sums.good[4], sums.all[4]]).toEqual([parts('yx').length, 15]);
});

test("an antenna's spectrum sums its own good samples", async () => {
  const { paths, good } = noiseFile();
  const { amplitude, count } = await autoSpectra.compute(
    { paths, piece, numbers, polarization: 'yy', correlations: 'auto' },
    request,
  );
  const own = good.filter(
    ({ measures: { antenna1, antenna2, channel }, polarization }) =>
      polarization === 'yy' && antenna1 === 11 && antenna2 === 11 && channel === 3,
  );
  const slot = 2 * (2 * 5 + 3);
  expect(amplitude[slot]).toBeCloseTo(sum(own.map(({ measures }) => measures.amplitude)), 4);
  expect([count[slot], count[slot + 1]]).toEqual([own.length, 3 - own.length]);
});

test('a line of antennas steps through its spacings in turn, each running one way', async () => {
  const noise = noiseDataset({ antennaNumbers: [0, 1, 2] });
  // At HERA's longitude, ITRF's y axis points nearly east.
  [0, 20, 10].forEach((y, at) => (noise.metadata.telescope.antennas[at].position = [0, y, 0]));
  const paths = [join(scratchFolder(), 'line.uvh5')];
  writeUvh5(noise, paths[0]);
  const { baselines, starts } = await order.compute({ paths, by: 'group' }, request);
  expect([...baselines.subarray(6)]).toEqual([0, 2, 2, 1, 0, 1]);
  expect([...starts]).toEqual([0, 3, 5, 6]);
});
