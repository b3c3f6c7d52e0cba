import type { ChannelRange } from '../plane.ts';

/** Running sums over channels of z, and of how many have a value. */
interface Totals {
  sums: Float64Array;
  counts: Float64Array;
}

const meanOf = ({ sums, counts }: Totals, [first, end]: ChannelRange): number =>
  (sums[end] - sums[first]) / (counts[end] - counts[first]);

/** Σz / √n, measured from `level`. */
function significance(totals: Totals, [first, end]: ChannelRange, level = 0): number {
  const count = totals.counts[end] - totals.counts[first];
  return count === 0 ? 0 : (meanOf(totals, [first, end]) - level) * Math.sqrt(count);
}

/** The range that scores most: the best of doubling widths, with each edge then moved in turn. */
function bestRange(
  [low, high]: ChannelRange,
  score: (range: ChannelRange) => number,
): ChannelRange {
  let best: ChannelRange = [low, high];
  let most = score(best);
  const consider = (first: number, end: number): void => {
    const candidate = score([first, end]);
    if (candidate > most) [best, most] = [[first, end], candidate];
  };
  for (let width = 1; width < high - low; width *= 2) {
    for (let first = low; first + width <= high; first += Math.ceil(width / 4))
      consider(first, first + width);
  }
  for (let round = 0; round < 2; round++) {
    for (let first = low; first < best[1]; first++) consider(first, best[1]);
    for (let end = best[0] + 1; end <= high; end++) consider(best[0], end);
  }
  return best;
}

/**
 * The channels that carry a streak. It stays whole unless a part is clearly stronger, or holds a
 * stretch that is `sigma` below half its level.
 *
 * @param zScores [channel], with the streak positive and NaN for none
 */
export function channelsOfStreak(zScores: Float64Array, sigma: number): ChannelRange {
  const totals = {
    sums: new Float64Array(zScores.length + 1),
    counts: new Float64Array(zScores.length + 1),
  };
  zScores.forEach((z, channel) => {
    totals.sums[channel + 1] = totals.sums[channel] + (Number.isNaN(z) ? 0 : z);
    totals.counts[channel + 1] = totals.counts[channel] + (Number.isNaN(z) ? 0 : 1);
  });
  const strength = (range: ChannelRange): number => significance(totals, range);
  let range: ChannelRange = [0, zScores.length];
  for (;;) {
    const part = bestRange(range, strength);
    // Noise alone gains about a dozen in z² from the free choice of edges.
    if (strength(part) ** 2 - strength(range) ** 2 > sigma ** 2 / 2) range = part;
    const half = meanOf(totals, range) / 2;
    const depth = (hole: ChannelRange): number => -significance(totals, hole, half);
    const hole = bestRange(range, depth);
    if (!(depth(hole) > sigma)) return range;
    const [left, right]: ChannelRange[] = [
      [range[0], hole[0]],
      [hole[1], range[1]],
    ];
    range = strength(left) > strength(right) ? left : right;
  }
}
