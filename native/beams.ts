import { addon } from './addon.ts';

interface Beams {
  /**
   * Σₘ Σₙ (aₘₙ cos mφ + bₘₙ sin mφ) P̄ₙᵐ(cos θ) / sin θ, where P̄ is an orthonormal Legendre function
   * with no Condon–Shortley sign. The terms with m = 0 multiply P̄ₙ¹ instead.
   *
   * @param terms [m from 0 to degree][n from 0 to degree + 1][a, b][8]
   * @param directions unit vectors, [direction][east, north, up]
   * @param jones [direction][8]
   */
  sumSphericalWaves(
    terms: Float64Array,
    degree: number,
    directions: Float64Array,
    jones: Float64Array,
  ): void;
}

export const beams = (): Beams => addon() as Beams;
