import { expect, test } from 'vitest';
import { DEGREE } from '../../science/constants.ts';
import { stokesAt } from '../../science/sky/spectra.ts';
import { hasRealData, realData } from '../../testing/folders.ts';
import { readSky } from '../sky-formats.ts';

test.skipIf(!hasRealData)(
  'a file from before skycoord groups has the values that h5py reads',
  () => {
    const sky = readSky(realData('sky', 'old_skyh5_point_sources.skyh5'));
    expect(sky.names[7]).toBe('J222321-881725');
    expect(sky.ra[7] / DEGREE).toBeCloseTo(335.838379, 9);
    expect(sky.dec[7] / DEGREE).toBeCloseTo(-88.290367, 9);
    expect(stokesAt(sky, Int32Array.of(7), Float64Array.of(99e6))[0]).toBeCloseTo(-0.296535, 9);
  },
);
