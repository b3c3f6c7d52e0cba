/** NaN if either holds one, or if their lengths differ. */
export const largestDifference = (a: ArrayLike<number>, b: ArrayLike<number>) =>
  Array.from(a).reduce(
    (most, value, at) => Math.max(most, Math.abs(value - b[at])),
    a.length === b.length ? 0 : NaN,
  );
