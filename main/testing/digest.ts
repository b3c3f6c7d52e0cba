import { expect } from 'vitest';
import type { VisibilityDataset } from '../science/visibilities/dataset.ts';

/** Made by `scripts/peers/digest.py`. */
export interface Digest {
  count: number;
  nonFinite: number;
  peak: number;
  samples: number[];
  projection: number;
}

/** Checks values against a peer's digest of them, to an absolute tolerance. */
export function expectDigest(
  values: ArrayLike<number>,
  digest: Digest,
  tolerance: number,
  name = '',
) {
  expect(values.length, `${name} count`).toBe(digest.count);
  const at = (index: number) => (Number.isFinite(values[index]) ? values[index] : 0);
  let nonFinite = 0;
  let projection = 0;
  for (let index = 0; index < values.length; index++) {
    if (!Number.isFinite(values[index])) nonFinite++;
    const weight = (((index % 65521) ** 2 * 48271) % 65521) / 32760.5 - 1;
    projection += (weight * (at(index) - at(0))) / Math.sqrt(values.length);
  }
  expect(nonFinite, `${name} non-finite count`).toBe(digest.nonFinite);
  digest.samples.forEach((expected, step) => {
    const index = Math.floor(((values.length - 1) * step) / (digest.samples.length - 1));
    const message = `${name}[${index}] is ${at(index)}, not ${expected}`;
    expect(Math.abs(at(index) - expected), message).toBeLessThanOrEqual(tolerance);
  });
  const rounding = 1e-12 * Math.max(Math.abs(digest.projection), Math.min(digest.peak, 100));
  expect(Math.abs(projection - digest.projection), `${name} as a whole`).toBeLessThanOrEqual(
    tolerance + rounding,
  );
}

/** In each quantity's own unit; for `data` and `sampleCounts`, as a fraction of the peak. */
export const TOLERANCES = {
  data: 1e-6,
  flags: 0,
  sampleCounts: 1e-6,
  antenna1: 0,
  antenna2: 0,
  timeJd: 1e-9,
  lst: 1e-7,
  integrationTime: 1e-3,
  uvw: 1e-3,
  frequency: 1e-3,
  width: 1e-3,
  antennaNumbers: 0,
  antennaPositions: 1e-3,
};

export type Quantity = keyof typeof TOLERANCES;
export type Tolerances = Partial<Record<Quantity, number>>;

function quantitiesOf(dataset: VisibilityDataset): Record<Quantity, ArrayLike<number>> {
  const { rows, channels, telescope } = dataset.metadata;
  const { data, flags, sampleCounts } = dataset.read();
  return {
    ...rows,
    ...channels,
    data,
    flags: flags.map((flag) => Number(flag !== 0)),
    sampleCounts,
    antennaNumbers: telescope.antennas.map((antenna) => antenna.number),
    antennaPositions: telescope.antennas.flatMap((antenna) => antenna.position),
  };
}

function* limits(overrides: Tolerances, peakOf: (name: Quantity) => number) {
  for (const name of Object.keys(TOLERANCES) as Quantity[]) {
    const scale = name === 'data' || name === 'sampleCounts' ? peakOf(name) : 1;
    yield [name, scale * (overrides[name] ?? TOLERANCES[name])] as const;
  }
}

/** Checks a dataset against `digest_visibilities` of pyuvdata's reading of the same thing. */
export function expectPeerVisibilities(
  dataset: VisibilityDataset,
  expected: Record<Quantity, Digest> & { polarizations: string[] },
  overrides: Tolerances = {},
) {
  expect(dataset.metadata.polarizations).toEqual(expected.polarizations);
  const found = quantitiesOf(dataset);
  for (const [name, tolerance] of limits(overrides, (name) => expected[name].peak)) {
    expectDigest(found[name], expected[name], tolerance, name);
  }
}

/** Checks two datasets against each other, value by value. */
export function expectSameVisibilities(
  dataset: VisibilityDataset,
  reference: VisibilityDataset,
  overrides: Tolerances = {},
) {
  expect(dataset.metadata.polarizations).toEqual(reference.metadata.polarizations);
  const [found, expected] = [dataset, reference].map(quantitiesOf);
  const peakOf = (name: Quantity) =>
    Float64Array.from(expected[name]).reduce(
      (peak, value) => (Number.isFinite(value) ? Math.max(peak, Math.abs(value)) : peak),
      0,
    );
  for (const [name, tolerance] of limits(overrides, peakOf)) {
    expect(found[name].length, `${name} count`).toBe(expected[name].length);
    for (let index = 0; index < found[name].length; index++) {
      const [value, wanted] = [found[name][index], expected[name][index]];
      if (Object.is(value, wanted) || Math.abs(value - wanted) <= tolerance) continue;
      expect.fail(`${name}[${index}] is ${value}, not ${wanted} ± ${tolerance}`);
    }
  }
}
