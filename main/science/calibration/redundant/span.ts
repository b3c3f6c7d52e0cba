/** Vectors at right angles to one another, of any length. */
export type Span = number[][];

function dot(first: ArrayLike<number>, second: ArrayLike<number>): number {
  let sum = 0;
  for (let at = 0; at < first.length; at++) sum += first[at] * second[at];
  return sum;
}

/** The multiple of `axis` that is nearest to `vector`. */
export const along = (vector: number[], axis: number[]): number =>
  dot(vector, axis) / dot(axis, axis);

/** What is left of a vector when its least-squares fit within a span is taken away. */
export function outside(span: Span, vector: number[]): number[] {
  const left = [...vector];
  for (const axis of span) {
    const multiple = along(left, axis);
    for (let at = 0; at < left.length; at++) left[at] -= multiple * axis[at];
  }
  return left;
}

/** Widens a span to hold a vector of about unit size. False if it already did. */
export function extend(span: Span, vector: number[]): boolean {
  const left = outside(span, vector);
  const isNew = dot(left, left) > 1e-12 * Math.max(1, dot(vector, vector));
  if (isNew) span.push(left);
  return isNew;
}
