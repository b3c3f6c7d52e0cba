export interface QuadratureNode {
  /** From −½ to ½. */
  offset: number;
  /** The weights sum to 1. */
  weight: number;
}

/** Pₙ(x) and its derivative. */
function legendre(order: number, x: number): [value: number, slope: number] {
  let [before, value] = [1, x];
  for (let n = 2; n <= order; n++) {
    [before, value] = [value, ((2 * n - 1) * x * value - (n - 1) * before) / n];
  }
  return [value, (order * (x * value - before)) / (x * x - 1)];
}

/** The Gauss–Legendre rule for the mean over an interval. */
export function gaussLegendre(order: number): QuadratureNode[] {
  if (order === 1) return [{ offset: 0, weight: 1 }];
  return Array.from({ length: order }, (_, node) => {
    let x = -Math.cos((Math.PI * (node + 0.75)) / (order + 0.5));
    for (let step = 0; step < 6; step++) {
      const [value, slope] = legendre(order, x);
      x -= value / slope;
    }
    return { offset: x / 2, weight: 1 / ((1 - x * x) * legendre(order, x)[1] ** 2) };
  });
}

/**
 * The lowest order whose mean of a phasor that turns by `radians` over the interval is good to the
 * tolerance. The error is at most radians²ⁿ (n!)⁴ / ((2n + 1) ((2n)!)³).
 */
export function orderForPhasor(radians: number, tolerance: number): number {
  let logBound = 0;
  for (let n = 1; ; n++) {
    logBound += 2 * Math.log(radians) + 4 * Math.log(n) - 3 * Math.log(2 * n * (2 * n - 1));
    if (!(logBound - Math.log(2 * n + 1) > Math.log(tolerance))) return n;
  }
}
