// The Jacobi–Anger expansion, exp(izt) = Σ εₖ iᵏ Jₖ(z) Tₖ(t) for |t| ≤ 1, with ε₀ = 1 and εₖ = 2
// after it. It parts a point's t from a target's z, so that a third axis costs one plane transform
// for each term. Both factors are made from the last term down, and never stored for all terms.

/** The lesser of two bounds on |Jₖ(z)| for k > z: its series' first term, and Kapteyn's. */
function besselBound(order: number, z: number): number {
  const root = Math.sqrt(1 - (z / order) ** 2);
  const kapteyn = ((z / order) * (Math.exp(root) / (1 + root))) ** order;
  const firstTerm = ((Math.E * z) / (2 * order)) ** order / Math.sqrt(2 * Math.PI * order);
  return Math.min(kapteyn, firstTerm);
}

/** The terms left out count twice, since they also upset the recurrence's start and its scale. */
export function truncationError(terms: number, largest: number): number {
  return (4 * besselBound(terms, largest)) / (1 - largest / (terms + 1));
}

/** How many terms give exp(izt) within the tolerance, for every z up to `largest`. */
export function termsNeeded(largest: number, tolerance: number): number {
  let terms = Math.floor(largest) + 1;
  while (truncationError(terms, largest) > tolerance) terms++;
  return terms;
}

/** Tₖ(t) for many t, with k falling by one at each step. */
export class FallingChebyshev {
  values: Float64Array;
  #others: Float64Array;
  readonly #t: Float64Array;

  /** Starts one above the last of `terms`. `space` is twice as long as `t`. */
  constructor(t: Float64Array, terms: number, space: Float64Array, checkpoint: () => void) {
    this.#t = t;
    this.values = space.subarray(0, t.length).fill(1);
    this.#others = space.subarray(t.length);
    this.#others.set(t);
    // Tₖ₊₁ + Tₖ₋₁ = 2t Tₖ serves both ways: up from T₋₁ and T₀, and then down.
    for (let order = 0; order <= terms; order++) {
      checkpoint();
      this.step();
    }
    [this.values, this.#others] = [this.#others, this.values];
  }

  step(): void {
    const [t, values, others] = [this.#t, this.values, this.#others];
    for (let at = 0; at < t.length; at++) others[at] = 2 * t[at] * values[at] - others[at];
    [this.values, this.#others] = [others, values];
  }
}

/**
 * Miller's recurrence for many z, as the ratios Jₖ₊₁ / Jₖ, which cannot overflow. A sum of Sₖ is
 * then J₀ (ε₀S₀ + i J₁/J₀ (ε₁S₁ + i J₂/J₁ (…))), and J₀ follows from 1 = J₀ + 2 (J₂ + J₄ + …).
 */
export class FallingBessel {
  /** Jₖ₊₁ / Jₖ, at the order k of the last step. */
  readonly ratios: Float64Array;
  /** 1 / J₀, after the step to order 0. */
  readonly norms: Float64Array;
  readonly #z: Float64Array;
  readonly #terms: number;

  /** `space` is twice as long as `z`. */
  constructor(z: Float64Array, terms: number, space: Float64Array) {
    this.#z = z;
    this.#terms = terms;
    this.ratios = space.fill(0).subarray(0, z.length);
    this.norms = space.subarray(z.length);
  }

  /** For all of the z, or for a run of them. */
  stepTo(order: number, start = 0, end = this.#z.length): void {
    const [z, ratios, norms] = [this.#z, this.ratios, this.norms];
    const own = order % 2 === 0 ? neumannFactor(order) : 0;
    const isLast = order === this.#terms - 1;
    for (let at = start; at < end; at++) {
      // The divisor is zero at a root of Jₖ, and any tiny number does as well there.
      if (!isLast) ratios[at] = z[at] / (2 * (order + 1) - z[at] * ratios[at] || 1e-30);
      norms[at] = own + ratios[at] * norms[at];
    }
  }
}

export const neumannFactor = (order: number): number => (order === 0 ? 1 : 2);
