import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { COSMOLOGIES, type Cosmology, distancesAt } from './cosmology.ts';

const curved = { ...COSMOLOGIES.planck15, hubble: 70, matter: 0.3 };
const MODELS: Record<string, Cosmology> = {
  ...COSMOLOGIES,
  open: { ...curved, darkEnergy: 0.5 },
  closed: { ...curved, darkEnergy: 0.9 },
};

const expected = JSON.parse(
  readFileSync(new URL('fixtures/cosmology.json', import.meta.url), 'utf8'),
) as [string, number, number, number][];

test.each(expected)('%s at %d Hz agrees with astropy', (name, frequency, x, y) => {
  const { across, along } = distancesAt(MODELS[name], frequency);
  expect(across / x).toBeCloseTo(1, 8);
  expect(along / y).toBeCloseTo(1, 8);
  const inLittleH = distancesAt(MODELS[name], frequency, true);
  expect(inLittleH.across / x).toBeCloseTo(MODELS[name].hubble / 100, 8);
});
