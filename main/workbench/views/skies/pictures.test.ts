import { expect, test } from 'vitest';
import { DEGREE } from '../../../science/constants.ts';
import { pixelAt, pixelCount } from '../../../science/numerics/healpix.ts';
import { collectSky, type Spectrum } from '../../../science/sky/component.ts';
import { pixelMaker } from '../../../science/sky/diffuse.ts';
import { diffuseMapOf, shapeletImageOf } from './pictures.ts';

const flat: Spectrum = { stokes: [1, 0, 0, 0], referenceFrequency: 1e8, spectralIndex: 0 };

test("a shapelet's image holds its flux, and a first order moves it along the position angle", () => {
  const shapelet = [0, 0, 1, 1, 0, 0.1];
  const sky = collectSky([
    { name: 's', ra: 0, dec: 0, ...flat, ellipse: [0.02, 0.01, 0], shapelet },
  ]);
  const { brightness, reach, side } = shapeletImageOf(sky, 0, 5)!;
  const [first, second] = reach.map((half) => (2 * half) / (side - 1));
  const moment = (weight: (at: number) => number) =>
    brightness.reduce((sum, value, at) => sum + value * weight(at) * first * second, 0);
  // The image ends at 3.7 σ, beyond which lies 3e-4 of the flux and 3e-3 of its first moment.
  expect(Math.abs(moment(() => 1) / 5 - 1)).toBeLessThan(1e-3);
  const centre = moment((at) => (at % side) * first - reach[0]) / 5;
  expect(Math.abs(centre / ((0.1 * Math.SQRT2 * 0.02) / 2.35482) - 1)).toBeLessThan(1e-2);
});

test('the Galactic centre of a Galactic map is drawn at 17h46m, −29°, in kelvin', () => {
  const grid = { nside: 8, order: 'ring', frame: { frame: 'galactic' } } as const;
  const make = pixelMaker(grid);
  const sky = collectSky(Array.from({ length: pixelCount(8) }, (_, pixel) => make(pixel, flat)));
  const flux = new Float64Array(pixelCount(8));
  flux[pixelAt(grid, 0.02, 0.02)] = 1000;
  const { temperature, width } = diffuseMapOf(sky, flux, 299_792_458)!;
  const step = (2 * Math.PI) / width;
  const at = Math.floor(((90 - 27.4) * DEGREE) / step) * width + Math.floor((266 * DEGREE) / step);
  expect(temperature[at]).toBeCloseTo(1e-23 / (2 * 1.380649e-23 * ((4 * Math.PI) / 768)), 3);
  expect(temperature[0]).toBe(0);
});
