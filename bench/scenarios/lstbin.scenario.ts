import { join } from 'node:path';
import { openUvh5 } from '../../main/formats/uvh5/read.ts';
import { nightsOfNoise } from '../inputs/nights.ts';
import { numbersIn } from '../raw-numbers.ts';
import type { Comparison, Scenario } from '../scenario.ts';
import { timePeer, timeTask } from '../timing.ts';

/**
 * hera_cal's factor from the MAD to σ is 1.6e-5 short, so a sample that close to the limit is
 * clipped by one side alone. More such bins than this share is a disagreement.
 */
const MOST_BORDERLINE = 1e-4;

/** The greatest difference in a mean or a deviation, where both sides kept as many samples. */
function difference(output: string, std: string, peerOutput: string): number {
  const [means, deviations] = [output, std].map((path) => {
    const dataset = openUvh5(path);
    const block = dataset.read();
    dataset.close();
    return block;
  });
  const theirs = numbersIn(peerOutput);
  if (theirs.length !== 5 * means.flags.length) return Infinity;
  let [worst, borderline] = [0, 0];
  means.sampleCounts.forEach((count, sample) => {
    if (count !== theirs[5 * sample + 4]) borderline++;
    if (count !== theirs[5 * sample + 4] || count === 0) return;
    for (let part = 0; part < 4; part++) {
      const ours = (part < 2 ? means : deviations).data[2 * sample + (part % 2)];
      worst = Math.max(worst, Math.abs(ours - theirs[5 * sample + part]));
    }
  });
  return borderline > MOST_BORDERLINE * means.flags.length ? Infinity : worst;
}

const scenario: Scenario = (folder) => {
  const [output, std, theirs] = ['lst.uvh5', 'std.uvh5', 'theirs.bin'].map((name) =>
    join(folder, name),
  );
  return [4, 19].map((antennas): Comparison => ({
    name: `18 nights of ${(antennas * (antennas + 1)) / 2} baselines × 30 times × 1,024 channels × 2`,
    peer: 'hera_cal',
    target: 15,
    goal: 50,
    memoryCapBytes: 600e6,
    // Single precision, on values near 3.
    tolerance: 1e-5,
    ours: (runs) =>
      timeTask('lstbin', { inputs: [nightsOfNoise(folder, antennas)], output, std }, runs),
    theirs: (runs) =>
      timePeer('lstbin_hera_cal.py', [nightsOfNoise(folder, antennas), theirs], runs),
    disagreement: () => difference(output, std, theirs),
  }));
};

export default scenario;
