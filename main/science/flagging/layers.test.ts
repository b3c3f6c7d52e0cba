import { expect, test } from 'vitest';
import { earthOrientation } from '../../formats/iers/table.ts';
import { noiseDataset } from '../../testing/visibilities.ts';
import { sunElevation } from '../astrometry/sun.ts';
import { DEGREE, HOUR_ANGLE } from '../constants.ts';
import { pickSamples } from '../visibilities/view.ts';
import { flagTableFrom } from './collapse.ts';
import peers from './fixtures/peers.json' with { type: 'json' };
import { countLayers, withFlags, withoutFlags } from './layers.ts';
import { countFlags } from './plane.ts';
import type { FlagRule } from './rules.ts';

// Antennas 0, 3, 11 and 12: 10 baselines × 3 times × 5 channels × 4 polarizations.
const noisy = noiseDataset();
const clean = withoutFlags(noisy);
const sources = { earthOrientation, openMask: () => flagTableFrom(noisy, 'baseline') };
const lstHours = clean.metadata.rows.lst[10] / HOUR_ANGLE;

test.each<[FlagRule, number]>([
  [{ kind: 'box', frequency: [150.1e6, 150.2e6], integrations: [2, 9] }, 80],
  [{ kind: 'box', lstHours: [lstHours + 1e-6, lstHours - 1e-6] }, 400],
  [{ kind: 'box', baselines: [[3, 0]], polarizations: ['xy'] }, 15],
  [{ kind: 'box', antennas: [3] }, 240],
  [{ kind: 'antennas', antennas: [{ antenna: 3, feed: 'n' }] }, (3 * 2 + 3) * 15],
  [{ kind: 'band-edges', channels: 1 }, 240],
  [{ kind: 'sun', elevationDeg: 0 }, 0],
  [{ kind: 'sun', elevationDeg: -45 }, 600],
])('%j flags %i samples', (rule, count) => {
  expect(countFlags(withFlags(clean, [{ reason: '', rules: [rule] }], sources).read().flags)).toBe(
    count,
  );
});

test("the Sun's elevation is astropy's to an arcsecond", () => {
  peers.sunJd.forEach((jd, place) => {
    const elevation = sunElevation(clean.metadata.telescope.site, jd, earthOrientation());
    expect(Math.abs(elevation / DEGREE - peers.sunElevationDeg[place])).toBeLessThan(1 / 3600);
  });
});

test('a mask follows its samples through a selection in another order', () => {
  const request = {
    rows: Int32Array.of(21, 4, 7),
    channels: Int32Array.of(4, 1),
    polarizations: Int32Array.of(3, 0),
  };
  const masked = withFlags(
    pickSamples(clean, request),
    [{ reason: '', rules: [{ kind: 'mask', path: '' }] }],
    sources,
  );
  expect(masked.read().flags).toEqual(noisy.read(request).flags);
});

test('each layer is counted in total and alone, and a disabled one changes no other', () => {
  const counts = countLayers(
    clean,
    [
      { reason: 'low', rules: [{ kind: 'box', channels: [0, 1] }] },
      { reason: 'first', rules: [{ kind: 'box', integrations: [0, 0] }] },
      { reason: 'all', enabled: false, rules: [{ kind: 'box' }] },
    ],
    sources,
  );
  expect(counts.flaggedAfter).toBe(360);
  expect(counts.layers.map(({ total, alone }) => [total, alone])).toEqual([
    [240, 160],
    [200, 120],
    [600, 240],
  ]);
});
