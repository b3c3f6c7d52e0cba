import { expect, test } from 'vitest';
import { DEGREE } from '../../science/constants.ts';
import { norm, subtract } from '../../science/numerics/vectors.ts';
import { loadObservatory, observatoryPresets } from './observatory.ts';

// Antennas, latitude and the longest baseline in km, as the observatories give them.
test.each([
  ['meerkat', 64, -30.71, 7.7],
  ['VLA A', 27, 34.08, 36.4],
  ['vla-b', 27, 34.08, 11.1],
  ['vla-c', 27, 34.08, 3.4],
  ['vla-d', 27, 34.08, 1.03],
  ['alma', 43, -23.03, 0.78],
  ['alma-extended', 43, -23.03, 16.2],
  ['atca', 6, -30.31, 5.94],
  ['ska-low', 512, -26.82, 74],
  ['ska-mid', 197, -30.71, 158],
  ['vlba', 10, 34.3, 8611],
])(
  '%s has %i antennas near latitude %f°, up to %f km apart',
  (name, count, latitudeDeg, longestKm) => {
    const { antennas, site } = loadObservatory(name).telescope;
    const longest = Math.max(
      ...antennas.map((a) =>
        Math.max(...antennas.map((b) => norm(subtract(a.position, b.position)))),
      ),
    );
    expect(antennas).toHaveLength(count);
    expect(Math.abs(site.latitude / DEGREE - latitudeDeg)).toBeLessThan(0.05);
    expect(Math.abs(longest / 1000 / longestKm - 1)).toBeLessThan(0.02);
  },
);

test.each(observatoryPresets())(
  '$name stands on the ground, and has a sensitivity in every band and a source',
  ({ name }) => {
    const { telescope, bands, sources } = loadObservatory(name);
    expect(Math.abs(telescope.site.height - 2500)).toBeLessThan(2700);
    expect(sources.length).toBeGreaterThan(0);
    expect(bands.length).toBeGreaterThan(0);
    for (const band of bands) {
      expect(band.bandwidth).toBeLessThanOrEqual(band.highFrequency - band.lowFrequency);
      expect(band.sefd ?? band.antennaSefds ?? band.effectiveArea).toBeDefined();
    }
  },
);

test('an unknown name lists the presets', () => {
  expect(() => loadObservatory('arecibo')).toThrow(
    /one of hera, mwa, meerkat, vla-a.*found "arecibo"/,
  );
});
