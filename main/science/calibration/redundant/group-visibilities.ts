import type { WeightedSpectra } from '../../../../native/redundant.ts';
import type { Graph } from './graph.ts';
import { SOLUTION } from './omnical.ts';

/** Both are [channel][group or baseline][real, imaginary, count], with zeros where there are none. */
export interface GroupFit {
  /** U = Σ w (g₁ g₂*)* V / Σ w |g₁ g₂|², and how many samples made it. */
  visibilities: Float64Array;
  /** V − g₁ g₂* U with a count of 1, for baselines that share their group with another. */
  residuals?: Float64Array;
}

/** @param counts [baseline][channel] */
export function fitGroups(
  { antennaCount, ends, starts }: Graph,
  { values, weights, channelCount }: WeightedSpectra,
  { solutions, counts }: Record<'solutions' | 'counts', Float64Array>,
  wantsResiduals: boolean,
): GroupFit {
  const [groupCount, baselineCount] = [starts.length - 1, ends.length / 2];
  const visibilities = new Float64Array(3 * channelCount * groupCount);
  const residuals = wantsResiduals ? new Float64Array(3 * channelCount * baselineCount) : undefined;
  const products = new Float64Array(2 * baselineCount);
  const used: number[] = [];

  function fitGroup(channel: number, group: number): void {
    let [real, imaginary, total, count] = [0, 0, 0, 0];
    used.length = 0;
    for (let baseline = starts[group]; baseline < starts[group + 1]; baseline++) {
      const at = baseline * channelCount + channel;
      const first = SOLUTION.length * (channel * antennaCount + ends[2 * baseline]);
      const second = SOLUTION.length * (channel * antennaCount + ends[2 * baseline + 1]);
      const x = solutions[first] * solutions[second] + solutions[first + 1] * solutions[second + 1];
      const y = solutions[first + 1] * solutions[second] - solutions[first] * solutions[second + 1];
      if (!(weights[at] * (x * x + y * y) > 0)) continue;
      real += weights[at] * (x * values[2 * at] + y * values[2 * at + 1]);
      imaginary += weights[at] * (x * values[2 * at + 1] - y * values[2 * at]);
      total += weights[at] * (x * x + y * y);
      count += counts[at];
      products[2 * baseline] = x;
      products[2 * baseline + 1] = y;
      used.push(baseline);
    }
    if (used.length === 0) return;
    real /= total;
    imaginary /= total;
    visibilities.set([real, imaginary, count], 3 * (channel * groupCount + group));
    if (!residuals || used.length < 2) return;
    for (const baseline of used) {
      const from = 2 * (baseline * channelCount + channel);
      const to = 3 * (channel * baselineCount + baseline);
      const x = products[2 * baseline];
      const y = products[2 * baseline + 1];
      residuals[to] = values[from] - (x * real - y * imaginary);
      residuals[to + 1] = values[from + 1] - (x * imaginary + y * real);
      residuals[to + 2] = 1;
    }
  }

  for (let channel = 0; channel < channelCount; channel++)
    for (let group = 0; group < groupCount; group++) fitGroup(channel, group);
  return { visibilities, residuals };
}
