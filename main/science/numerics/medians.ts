/** The median absolute deviation of a unit normal distribution. */
export const NORMAL_MAD = 0.6744897501960817;

/** The value that would be at `rank` once sorted, by Hoare's selection. It reorders `values`. */
export function selectRank(values: Float64Array, rank: number): number {
  let [low, high] = [0, values.length - 1];
  while (low < high) {
    const pivot = values[rank];
    let [left, right] = [low, high];
    while (left <= right) {
      while (values[left] < pivot) left++;
      while (values[right] > pivot) right--;
      if (left > right) break;
      const held = values[left];
      values[left++] = values[right];
      values[right--] = held;
    }
    if (right < rank) low = left;
    if (left > rank) high = right;
  }
  return values[rank];
}

function withoutNaN(values: ArrayLike<number>): Float64Array {
  const present = new Float64Array(values.length);
  let count = 0;
  for (let index = 0; index < values.length; index++) {
    if (!Number.isNaN(values[index])) present[count++] = values[index];
  }
  return present.subarray(0, count);
}

/** Interpolated linearly between ranks, ignoring NaN. That of nothing is NaN. */
export function quantile(values: ArrayLike<number>, fraction: number): number {
  const present = withoutNaN(values);
  if (present.length === 0) return NaN;
  const place = fraction * (present.length - 1);
  const rank = Math.floor(place);
  const lower = selectRank(present, rank);
  if (rank === place) return lower;
  const upper = selectRank(present.subarray(rank + 1), 0);
  return upper === lower ? lower : lower + (upper - lower) * (place - rank);
}

export const median = (values: ArrayLike<number>): number => quantile(values, 0.5);

/** The median, and the standard deviation that the median absolute deviation implies. */
export function medianAndSpread(values: ArrayLike<number>): { centre: number; spread: number } {
  const centre = median(values);
  const deviations = new Float64Array(values).map((value) => Math.abs(value - centre));
  return { centre, spread: median(deviations) / NORMAL_MAD };
}
