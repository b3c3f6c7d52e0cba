import { addon } from './addon.ts';

interface Extended {
  /**
   * Adds Σ w E(x, y) exp(2πi b·ŝ / λ) for each of 1, 3, 4 or 8 real weights w of a component, with
   * x = b·A / λ and y = b·B / λ. E is exp(−(x² + y²) / 2) for a component with no terms, and
   * otherwise Σ c iⁿ¹⁺ⁿ² hₙ₁(x) hₙ₂(y), with hₙ(x) = Hₙ(x) exp(−x² / 2) / √(2ⁿ n!).
   *
   * @param baselines b, as [baseline][3]
   * @param geometry [component][ŝ, A, B][3]
   * @param starts where each component's terms start, and where the last ones end
   * @param terms [term][n₁, n₂, c]
   * @param weights [component][weight]
   * @param sums [baseline][weight][real, imaginary]
   */
  addExtended(
    baselines: Float64Array,
    wavelength: number,
    geometry: Float64Array,
    starts: Int32Array,
    terms: Float64Array,
    weights: Float64Array,
    sums: Float64Array,
  ): void;
}

export const extended = (): Extended => addon() as Extended;
