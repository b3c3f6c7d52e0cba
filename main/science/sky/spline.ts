/** Second derivatives of the not-a-knot cubic spline through four or more points. */
function curvatures(x: number[], y: number[]): Float64Array {
  const last = x.length - 1;
  const step = x.slice(1).map((next, k) => next - x[k]);
  const [below, diagonal, above, m] = Array.from({ length: 4 }, () => new Float64Array(x.length));
  for (let k = 1; k < last; k++) {
    below[k] = step[k - 1];
    diagonal[k] = 2 * (step[k - 1] + step[k]);
    above[k] = step[k];
    m[k] = 6 * ((y[k + 1] - y[k]) / step[k] - (y[k] - y[k - 1]) / step[k - 1]);
  }
  // An unbroken third derivative makes each end's curvature a linear extrapolation.
  const head = step[0] / step[1];
  const tail = step[last - 1] / step[last - 2];
  diagonal[1] += step[0] * (1 + head);
  above[1] -= step[0] * head;
  diagonal[last - 1] += step[last - 1] * (1 + tail);
  below[last - 1] -= step[last - 1] * tail;
  for (let k = 2; k < last; k++) {
    const factor = below[k] / diagonal[k - 1];
    diagonal[k] -= factor * above[k - 1];
    m[k] -= factor * m[k - 1];
  }
  for (let k = last - 1; k > 0; k--) m[k] = (m[k] - above[k] * m[k + 1]) / diagonal[k];
  m[0] = m[1] + head * (m[1] - m[2]);
  m[last] = m[last - 1] + tail * (m[last - 1] - m[last - 2]);
  return m;
}

/**
 * A not-a-knot cubic spline through points with ascending `x`, or straight lines through fewer
 * than four. Beyond the points, their end values hold.
 */
export function spline(x: number[], y: number[]): (at: number) => number {
  const m = x.length >= 4 ? curvatures(x, y) : new Float64Array(x.length);
  return (at) => {
    if (at <= x[0]) return y[0];
    const next = x.findIndex((knot) => knot > at);
    if (next < 0) return y[y.length - 1];
    const step = x[next] - x[next - 1];
    const b = (at - x[next - 1]) / step;
    const a = 1 - b;
    const bend = (a * a * a - a) * m[next - 1] + (b * b * b - b) * m[next];
    return a * y[next - 1] + b * y[next] + (bend * step * step) / 6;
  };
}
