import fc from 'fast-check';
import { expect, test } from 'vitest';
import { collectSky, type Component } from './component.ts';

const point = (name: string, ra: number, source?: string): Component => ({
  name,
  source,
  ra,
  dec: 0,
  stokes: [ra, 0, 0, 1],
  referenceFrequency: 1e8,
  spectralIndex: 0,
});

test('any names and sources come back, from a sky and from its clone', () => {
  const text = fc.string({ unit: 'binary' });
  fc.assert(
    fc.property(fc.array(fc.tuple(text, fc.option(text, { nil: undefined, freq: 2 }))), (rows) => {
      const sky = collectSky(rows.map(([name, source]) => point(name, 1, source)));
      for (const { names, sourceNames = names } of [structuredClone(sky), sky]) {
        expect(names).toEqual(rows.map(([name]) => name));
        expect(sourceNames).toEqual(rows.map(([name, source]) => source ?? name));
      }
    }),
  );
});

test('a sky of many blocks keeps its order, and its names can be changed', () => {
  const places = Array.from({ length: 70_000 }, (_, at) => at);
  const sky = collectSky(places.map((at) => point(`s${at}`, at)));
  const isInPlace = (at: number) =>
    sky.names[at] === `s${at}` && sky.ra[at] === at && sky.stokes[4 * at] === at;
  expect(places.every(isInPlace)).toBe(true);
  sky.names[3] = 'renamed';
  expect(sky.names[3]).toBe('renamed');
});
