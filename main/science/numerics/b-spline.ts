/** The B-splines that interpolate between ascending points, with the knots that FITPACK gives them. */
export interface SplineAxis {
  points: Float64Array;
  /** 0 takes the nearest point, and 3 is the not-a-knot cubic. */
  degree: number;
  knots: Float64Array;
}

/** Too few points for the degree get the highest that they allow. */
export function splineAxis(points: Float64Array, wantedDegree: number): SplineAxis {
  const degree = Math.min(wantedDegree, points.length - 1);
  const knots = new Float64Array(points.length + degree + 1).map((_, knot) => {
    if (knot <= degree) return points[0];
    if (knot >= points.length) return points[points.length - 1];
    const middle = knot - (degree + 1) / 2;
    return (points[Math.floor(middle)] + points[Math.ceil(middle)]) / 2;
  });
  return { points, degree, knots };
}

/**
 * The degree + 1 splines that are not zero at a place, by de Boor's recurrence. Beyond the points,
 * their end values hold.
 *
 * @returns the index of the first
 */
export function splinesAt(axis: SplineAxis, place: number, weights: Float64Array): number {
  const { points, degree, knots } = axis;
  const x = Math.min(Math.max(place, points[0]), points[points.length - 1]);
  let span = degree;
  for (let last = points.length - 1; span < last;) {
    const middle = (span + last) >>> 1;
    if (x <= knots[middle + 1]) last = middle;
    else span = middle + 1;
  }
  weights[0] = 1;
  for (let order = 1; order <= degree; order++) {
    let carried = 0;
    for (let at = 0; at < order; at++) {
      const right = knots[span + at + 1] - x;
      const left = x - knots[span + at + 1 - order];
      const share = weights[at] / (left + right);
      weights[at] = carried + right * share;
      carried = left * share;
    }
    weights[order] = carried;
  }
  return span - degree;
}

/** row ← row − factor × other, or row ← row / factor where the two are the same. */
type RowOperation = [row: number, other: number, factor: number];

/** Gaussian elimination on the banded matrix of splines at points, which needs no pivoting. */
function eliminationSteps(axis: SplineAxis): RowOperation[] {
  const { points, degree } = axis;
  const band = new Float64Array(points.length * (2 * degree + 1));
  const cell = (row: number, column: number): number => 2 * degree * row + column + degree;
  const weights = new Float64Array(degree + 1);
  points.forEach((point, row) => band.set(weights, cell(row, splinesAt(axis, point, weights))));
  const forward: RowOperation[] = [];
  const backward: RowOperation[] = [];
  for (let pivot = 0; pivot < points.length; pivot++) {
    const end = Math.min(points.length, pivot + degree + 1);
    backward.push([pivot, pivot, band[cell(pivot, pivot)]]);
    for (let row = pivot + 1; row < end; row++) {
      const factor = band[cell(row, pivot)] / band[cell(pivot, pivot)];
      for (let column = pivot + 1; column < end; column++) {
        band[cell(row, column)] -= factor * band[cell(pivot, column)];
      }
      forward.push([row, pivot, factor]);
      backward.push([pivot, row, band[cell(pivot, row)]]);
    }
  }
  return [...forward, ...backward.reverse()].filter(([, , factor]) => factor !== 0);
}

/**
 * Turns values at the points into the coefficients of the splines that pass through them.
 *
 * @param values [any][point][width], changed in place
 */
export function fitSplines(axis: SplineAxis, values: Float64Array, width: number): void {
  if (axis.degree < 2) return;
  const steps = eliminationSteps(axis);
  for (let start = 0; start < values.length; start += axis.points.length * width) {
    for (const step of steps) {
      const to = start + step[0] * width;
      const from = start + step[1] * width;
      const factor = step[2];
      if (to === from) for (let at = 0; at < width; at++) values[to + at] /= factor;
      else for (let at = 0; at < width; at++) values[to + at] -= factor * values[from + at];
    }
  }
}

/** What each point's value contributes to the interpolated value at a place. */
export function interpolationWeights(axis: SplineAxis, place: number): Float64Array {
  const splines = new Float64Array(axis.degree + 1);
  const weights = new Float64Array(axis.points.length);
  weights.set(splines, splinesAt(axis, place, splines));
  if (axis.degree < 2) return weights;
  // The transpose of the fit.
  for (const [row, other, factor] of eliminationSteps(axis).reverse()) {
    if (row === other) weights[row] /= factor;
    else weights[other] -= factor * weights[row];
  }
  return weights;
}
