import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { DEGREE } from '../../science/constants.ts';
import { centroid } from '../../science/models/maps/measures.ts';
import { mapModel } from '../../science/models/maps/resample.ts';
import { stokesVisibilities } from '../../science/models/observables.ts';
import { largestDifference } from '../../science/models/testing/difference.ts';
import { scratchFolder } from '../../testing/folders.ts';
import ehtim from './fixtures/ehtim.json' with { type: 'json' };
import { readIntensityMap } from './read.ts';
import { writeIntensityMap } from './write.ts';

const theirs = join(import.meta.dirname, 'fixtures', 'ehtim.fits');

function edited(from: string | RegExp, to: string) {
  const path = join(scratchFolder(), 'edited.fits');
  writeFileSync(path, readFileSync(theirs, 'latin1').replace(from, to), 'latin1');
  return path;
}

test("eht-imaging's polarized image has the visibilities that it finds", () => {
  const map = readIntensityMap(theirs);
  stokesVisibilities(mapModel(map, { pulse: 'triangle' }), ehtim).forEach((plane, stokes) => {
    expect(largestDifference(plane, ehtim.stokes[stokes])).toBeLessThan(1e-10);
  });
  expect(map.header).toMatchObject({ source: 'M87', frequency: 227e9, timeJd: 2457854.5 });
  expect(map.header?.ra).toBeCloseTo(187.5 * DEGREE, 12);
});

test('an image with east to the right is turned over', () => {
  const mirrored = readIntensityMap(edited(/(?<=CDELT1 {2}= *)-/, ' '));
  expect(centroid(mirrored).x / centroid(readIntensityMap(theirs)).x).toBeCloseTo(-1, 10);
});

test('a map off the phase centre comes back from its file', () => {
  const read = readIntensityMap(theirs);
  const map = { ...read, grid: { ...read.grid, pixelHeight: 2e-11, x: 3e-11, y: -5e-11 } };
  const path = join(scratchFolder(), 'map.fits');
  writeIntensityMap(path, map);
  const back = readIntensityMap(path);
  expect(
    largestDifference(
      back.stokes.flatMap((plane) => [...plane]),
      map.stokes.flatMap((plane) => [...plane]),
    ),
  ).toBeLessThan(1e-8);
  expect(largestDifference(Object.values(back.grid), Object.values(map.grid))).toBeLessThan(1e-22);
  expect(back.header).toMatchObject({ source: 'M87', frequency: 227e9, timeJd: 2457854.5 });
});

test('units that cannot become janskys are refused', () => {
  expect(() => readIntensityMap(edited('JY/PIXEL', 'K       '))).toThrow(
    /edited.fits: expected BUNIT in Jy.* found "K"/,
  );
  expect(() => readIntensityMap(edited('JY/PIXEL', 'JY/BEAM '))).toThrow('expected BMAJ and BMIN');
});
