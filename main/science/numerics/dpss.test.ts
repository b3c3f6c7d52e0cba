import fc from 'fast-check';
import { expect, test } from 'vitest';
import peers from '../filtering/fixtures/peers.json' with { type: 'json' };
import { powerOf, subtractModel, tone } from '../filtering/series.ts';
import { basisModeller } from '../filtering/smooth-part.ts';
import { dpssBasis, slepianSequences } from './dpss.ts';
import { seededRandom } from './random.ts';

test("the sequences and their concentrations are SciPy's", () => {
  const { sequences, concentrations } = slepianSequences(48, 0.065, 1e-9);
  const { shares, first, tenth } = peers.slepian;
  expect(sequences).toHaveLength(shares.filter((share) => share >= 1e-9).length);
  concentrations.forEach((share, k) => expect(share).toBeCloseTo(shares[k], 13));
  for (const [ours, theirs] of [
    [sequences[0], first],
    [sequences[9], tenth],
  ] as const) {
    const sign = Math.sign(ours[0] * theirs[0]);
    theirs.forEach((value, n) => expect(sign * ours[n]).toBeCloseTo(value, 12));
  }
});

test('a basis at any positions, with any flags, holds every tone in its band', () => {
  const share = fc.integer({ min: -100, max: 100 });
  fc.assert(
    fc.property(
      fc.nat(),
      fc.integer({ min: 40, max: 200 }),
      fc.constantFrom(0, 0.9),
      share,
      (seed, length, jitter, percent) => {
        const random = seededRandom(seed);
        const positions = new Float64Array(length).map((_, n) => -n - jitter * random.uniform());
        const halfWidth = 0.1 * random.uniform();
        const flags = new Uint8Array(length).map(() => Number(random.uniform() < 0.1));
        const series = { values: tone(positions, (halfWidth * percent) / 100), flags, length };
        subtractModel(series, basisModeller(dpssBasis(positions, halfWidth, 1e-12))(series).model);
        expect(Math.sqrt(powerOf(series.values) / length)).toBeLessThan(1e-4);
      },
    ),
  );
});

test('a basis too large to fit is refused before it is made', () => {
  const positions = new Float64Array(60_000).map((_, n) => n);
  expect(() => dpssBasis(positions, 0.4, 1e-9)).toThrow(/terms over 60000 samples/);
});
