import fc from 'fast-check';
import { expect, test } from 'vitest';
import {
  collectSky,
  type Component,
  componentsOf,
  listedSpectrum,
} from '../../../science/sky/component.ts';
import { stokesAt } from '../../../science/sky/spectra.ts';
import { editedSky } from './edits.ts';

const point = (name: string, i: number): Component => ({
  name,
  ra: 1,
  dec: 0.5,
  stokes: [i, 0, 0, 0],
  referenceFrequency: 1e8,
  spectralIndex: -1,
});

const mixture = () =>
  collectSky([
    point('plain', 4),
    {
      ...point('listed', 0),
      ...listedSpectrum('list', [
        [1e8, 2, 0, 0, 0],
        [2e8, 8, 0, 0, 0],
      ]),
    },
    { ...point('shaped', 6), ellipse: [2e-3, 1e-3, 0], shapelet: [0, 0, 1] },
  ]);

test('edited, added and removed rows have the fluxes that they were given', () => {
  const { sky, rows } = editedSky(mixture(), {
    0: { original: 'plain', isRemoved: true },
    1: { original: 'listed', i: 3 },
    '-1': { name: 'new', ra: 2, dec: 0, i: 10, referenceFrequency: 1e8, spectralIndex: -2 },
  });
  expect([...rows]).toEqual([1, 2, -1]);
  const stokes = stokesAt(sky, Int32Array.of(0, 1, 2), Float64Array.of(2e8));
  [12, 3, 2.5].forEach((flux, at) => expect(stokes[4 * at]).toBeCloseTo(flux, 10));
  expect([...componentsOf(sky)].map(({ shapelet }) => shapelet)).toEqual([
    undefined,
    [0, 0, 1],
    undefined,
  ]);
});

test('an edit of a row that now holds something else is left out, with a warning', () => {
  const { sky, warnings } = editedSky(mixture(), { 0: { original: 'other', i: 99 } });
  expect(sky.stokes[0]).toBe(4);
  expect(warnings).toEqual([expect.stringContaining('1 of its edits')]);
});

test('no edit changes the sky that it is made on', () => {
  const anyEdit = fc.record(
    {
      i: fc.integer(),
      major: fc.nat(),
      name: fc.string({ minLength: 1 }),
      isRemoved: fc.boolean(),
    },
    { requiredKeys: [] },
  );
  fc.assert(
    fc.property(fc.integer({ min: -1, max: 2 }), anyEdit, (row, edit) => {
      const base = mixture();
      editedSky(base, { [row]: { ...edit, original: base.names[row] } });
      expect([...componentsOf(base)]).toEqual([...componentsOf(mixture())]);
    }),
  );
});
