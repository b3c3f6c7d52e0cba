import fc from 'fast-check';
import { expect, test, vi } from 'vitest';
import { driftScanMetadata, noiseDataset } from '../../testing/visibilities.ts';
import { allocateBlock, datasetFromBlock, shapeOf } from './dataset.ts';
import type { Polarization } from './polarization.ts';
import { toBasis } from './stokes.ts';
import { viewOf } from './view.ts';

function oneSample(polarizations: Polarization[], values: number[]) {
  const metadata = driftScanMetadata({
    antennaNumbers: [0],
    timeCount: 1,
    channelCount: 1,
    polarizations,
  });
  const block = allocateBlock(shapeOf(metadata), 'double');
  block.data.set(values);
  return datasetFromBlock(metadata, block);
}

const valuesOf = (dataset) => Array.from(dataset.read().data, (value: number) => value + 0);
const STOKES = [10, 0, 3, 0, 2, 0, 1, 0];

// CASA has XX = I + Q, XY = U + iV, RR = I + V and RL = Q + iU, which we hold conjugated.
test.each([
  ['x north', 'north', ['xx', 'yy', 'xy', 'yx'], [13, 0, 7, 0, 2, -1, 2, 1]],
  ['x east', 'east', ['xx', 'yy', 'xy', 'yx'], [7, 0, 13, 0, 2, 1, 2, -1]],
  ['circular feeds', undefined, ['rr', 'll', 'rl', 'lr'], [11, 0, 9, 0, 3, -2, 3, 2]],
] as const)('I, Q, U, V = 10, 3, 2, 1 with %s', (_, xOrientation, names, values) => {
  const source = oneSample([...names], [...values]);
  expect(valuesOf(toBasis(source, 'stokes', { convention: 'avg', xOrientation }))).toEqual(STOKES);
  expect(valuesOf(toBasis(source, 'stokes', { xOrientation }))).toEqual(
    STOKES.map((value) => 2 * value),
  );
});

test('any tour of the bases gives the correlations back', () => {
  fc.assert(
    fc.property(
      fc.nat(),
      fc.constantFrom('stokes', 'circular'),
      fc.constantFrom('sum', 'avg'),
      (seed, basis, convention) => {
        const source = noiseDataset({ seed, precision: 'double', timeCount: 1, channelCount: 2 });
        const back = toBasis(toBasis(source, basis, { convention }), 'linear').read().data;
        expect(source.read().data.every((value, at) => Math.abs(value - back[at]) < 1e-12)).toBe(
          true,
        );
      },
    ),
  );
});

test('parallel hands give I and Q, flagged where either is', () => {
  const source = noiseDataset({ polarizations: ['xx', 'yy'] });
  const stokes = toBasis(source, 'stokes');
  const { flags } = source.read();
  expect(stokes.metadata.polarizations).toEqual(['pI', 'pQ']);
  expect(stokes.read().flags).toEqual(flags.map((flag, sample) => flag | flags[sample ^ 1]));
  expect(() => toBasis(noiseDataset({ polarizations: ['xx'] }), 'stokes')).toThrow(
    /Each needs a pair/,
  );
});

test('a guessed convention or orientation is told', () => {
  const source = noiseDataset();
  const { telescope } = source.metadata;
  const antennas = telescope.antennas.map((antenna) => ({ ...antenna, feeds: undefined }));
  const warn = vi.fn();
  toBasis(
    viewOf(source, {
      ...source.metadata,
      polarizationConvention: undefined,
      telescope: { ...telescope, antennas },
    }),
    'stokes',
    { warn },
  );
  expect(warn.mock.calls.join()).toMatch(/half was taken.*north was taken/);
});
