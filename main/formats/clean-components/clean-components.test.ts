import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { ARCSECOND } from '../../science/constants.ts';
import { cleanModel } from '../../science/models/clean-model.ts';
import { centroid, mapFlux, secondMoment } from '../../science/models/maps/measures.ts';
import { skyGrid } from '../../science/models/maps/map.ts';
import { intensityMap } from '../../science/models/maps/render.ts';
import { largestDifference } from '../../science/models/testing/difference.ts';
import { scratchFolder } from '../../testing/folders.ts';
import { readIntensityMap } from '../intensity-map/read.ts';
import ehtim from './fixtures/ehtim.json' with { type: 'json' };
import { readCleanComponents } from './read.ts';

const restored = join(import.meta.dirname, 'fixtures', 'restored.fits');
const MAS = ARCSECOND / 1000;

function modelFile(text: string) {
  const path = join(scratchFolder(), 'source.mod');
  writeFileSync(path, text);
  return path;
}

test('AIPS components land on the pixels where eht-imaging puts them', () => {
  const { grid } = readIntensityMap(restored);
  const expected = new Float64Array(grid.columns * grid.rows);
  for (const [pixel, flux] of ehtim) expected[pixel] = flux;
  const { stokes } = intensityMap(cleanModel(readCleanComponents(restored).components), grid);
  expect(largestDifference(stokes[0], expected)).toBeLessThan(1e-6);
});

test("with the file's beam they give its restored image, to 1 % of the peak", () => {
  const map = readIntensityMap(restored);
  const { components, beam } = readCleanComponents(restored);
  const { stokes } = intensityMap(cleanModel(components, beam), map.grid);
  expect(mapFlux(map)[0]).toBeCloseTo(1.4, 3);
  expect(largestDifference(stokes[0], map.stokes[0])).toBeLessThan(
    0.01 * Math.max(...map.stokes[0]),
  );
});

test('a Difmap model has its places, shapes and spectra', () => {
  const path = modelFile(
    '! Flux (Jy) Radius (mas)  Theta (deg)  Major (mas)  Axial ratio   Phi (deg) T \\\r\n! Freq (Hz) SpecIndex\r\n' +
      ' 0.5v 2v 90v\r\n\r\n 2.0v 3.0v 180v 8.0v 0.5 90.0 2 \\\r\n 1e10 -1v ! a disk\r\n',
  );
  const [point, disk] = readCleanComponents(path, { frequency: 4e10 }).components;
  expect([point.shape, point.x / MAS, disk.flux]).toEqual(['point', 2, 0.5]);
  const map = intensityMap(cleanModel([disk]), skyGrid(16 * MAS, 200));
  const { xx, yy } = secondMoment(map);
  expect(
    largestDifference([centroid(map).y / MAS, xx / MAS ** 2, yy / MAS ** 2], [-3, 4, 1]),
  ).toBeLessThan(0.01);
});

test.each([
  ['1 0 0\n1 2..5 0\n', 'line 2, column 2: expected a radius in mas, found "2..5"'],
  ['1 0\n', 'line 1, column 3: expected a position angle in degrees, found nothing'],
  ['1 0 0 1 1 0 6\n', 'column 7: expected type 0 (point)'],
  ['! nothing\n', 'found none'],
])('a faulty Difmap model is refused with its line: %#', (text, cause) => {
  expect(() => readCleanComponents(modelFile(text))).toThrow(cause);
});

test('a missing table is named', () => {
  expect(() => readCleanComponents(restored, { version: 2 })).toThrow('version 2, found 1');
  const image = join(import.meta.dirname, '../intensity-map/fixtures/ehtim.fits');
  expect(() => readCleanComponents(image)).toThrow('expected an AIPS CC table');
});
