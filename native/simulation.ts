import { addon } from './addon.ts';

/** Sums over sources for a fixed set of antenna pairs. It keeps its scratch space between calls. */
export interface DirectSum {
  /**
   * Σ w exp(2πi (x₂ − x₁)·ŝ / λ) for each of 1, 3 or 4 real weights w of a source.
   *
   * @param directions [source][3]
   * @param weights [source][weight]
   * @param sums [pair][weight][real, imaginary]
   */
  weighted(
    directions: Float64Array,
    wavelength: number,
    weights: Float64Array,
    weightCount: number,
    sums: Float64Array,
  ): void;
  /**
   * Σ A₁ B₂ᴴ exp(2πi (x₂ − x₁)·ŝ / λ) for complex 2 × 2 matrices that depend on the beam.
   *
   * @param left A, as [beam][source][2][2][real, imaginary]. A₁ B₂ᴴ must equal B₁ A₂ᴴ.
   * @param right B, likewise
   * @param sums [pair][2][2][real, imaginary]
   */
  withJones(
    directions: Float64Array,
    wavelength: number,
    beamOfAntenna: Int32Array,
    left: Float64Array,
    right: Float64Array,
    sums: Float64Array,
  ): void;
  /** Frees the scratch space, which the garbage collector cannot see. The sum is then unusable. */
  release(): void;
}

interface Simulation {
  /** `positions` are [antenna][3], and `pairs` [pair][2] of indices into them. */
  DirectSum: new (positions: Float64Array, pairs: Int32Array, isDouble: boolean) => DirectSum;
}

export const simulation = (): Simulation => addon() as Simulation;
