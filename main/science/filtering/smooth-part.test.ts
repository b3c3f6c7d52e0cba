import { expect, test } from 'vitest';
import { gaussianSmoother } from '../calibration/smoothing/gaussian.ts';
import { dpssBasis } from '../numerics/dpss.ts';
import { range } from '../numerics/indices.ts';
import peers from './fixtures/peers.json' with { type: 'json' };
import { basisModeller, CLEAN_DEFAULTS, cleanModellers } from './smooth-part.ts';

// The fixture is from scripts/peers/smoothing.py.

const frequencies = new Float64Array(48).map((_, channel) => 100e6 + 1e6 * channel);
const spectra = {
  values: Float64Array.from(peers.delay.spectra),
  flags: Uint8Array.from(peers.delay.flags),
  length: 48,
};
const settings = { ...CLEAN_DEFAULTS, taperAlpha: 0.5 };

const worst = (ours: Float64Array, theirs: number[], flags?: Uint8Array) =>
  Math.max(...ours.map((value, at) => (flags?.[at >> 1] ? 0 : Math.abs(value - theirs[at]))));

test("CLEAN's model is hera_filters'", () => {
  const { model, outcomes } = cleanModellers(frequencies, settings)(65e-9)(spectra);
  expect(outcomes).toEqual(['modelled', 'modelled']);
  expect(worst(model, peers.delay.clean)).toBeLessThan(1e-8);
});

test("the DPSS model is hera_filters'", () => {
  const { model } = basisModeller(dpssBasis(frequencies, 65e-9, 1e-9))(spectra);
  expect(worst(model, peers.delay.dpss, spectra.flags)).toBeLessThan(1e-6);
});

test("the Gaussian in time is hera_cal's", () => {
  const seconds = new Float64Array(30).map((_, time) => 60 * time);
  const gains = {
    values: Float64Array.from(peers.time.gains),
    flags: Uint8Array.from(peers.time.flags),
    length: 2,
  };
  expect(
    worst(gaussianSmoother(seconds, range(0, 30), 500)(gains), peers.time.smoothed),
  ).toBeLessThan(1e-7);
});

test.each([3, 30, 1e9])(
  'a Gaussian %d s wide, on uneven times, is the direct sum with its mirror images',
  (fwhm) => {
    const seconds = new Float64Array(80).map((_, time) => 4 * time + Math.sin(time));
    const values = new Float64Array(160).map((_, at) => Math.cos(at * at));
    const smoothed = gaussianSmoother(
      seconds,
      Int32Array.of(1),
      fwhm,
    )({ values, flags: new Uint8Array(80), length: 1 });
    const gaussian = (time: number) => 16 ** -(((time - seconds[1]) / fwhm) ** 2);
    const weights = seconds.map(
      (time, at) => gaussian(time) + (at % 79 === 0 ? 0 : gaussian(-time)),
    );
    const sum = (of: (at: number) => number) =>
      weights.reduce((total, weight, at) => total + weight * of(at), 0);
    expect(smoothed[0]).toBeCloseTo(sum((at) => values[2 * at]) / sum(() => 1), 7);
  },
);
