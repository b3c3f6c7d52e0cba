import { expect, test } from 'vitest';
import { itrfOffsetToEnu } from '../../science/astrometry/site.ts';
import { DEGREE } from '../../science/constants.ts';
import { norm, subtract } from '../../science/numerics/vectors.ts';
import { skyPreset, telescopePreset } from './presets.ts';

test("HERA's 350 dishes are 14.6 m apart, and the MWA's 128 tiles lie on the ground", () => {
  const { antennas } = telescopePreset('hera').telescope;
  expect(antennas).toHaveLength(350);
  expect(norm(subtract(antennas[0].position, antennas[1].position))).toBeCloseTo(14.6, 1);
  const mwa = telescopePreset('mwa').telescope;
  const heights = mwa.antennas.map(({ position }) =>
    Math.abs(itrfOffsetToEnu(mwa.site, position)[2]),
  );
  expect(heights).toHaveLength(128);
  expect(Math.max(...heights)).toBeLessThan(15);
});

test('Cygnus A is at 19h59m28s, +40°44′', () => {
  const { names, ra, dec } = skyPreset('bright');
  expect(ra[names.indexOf('Cyg_A')] / DEGREE).toBeCloseTo(299.868, 2);
  expect(dec[names.indexOf('Cyg_A')] / DEGREE).toBeCloseTo(40.734, 2);
});
