import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { seededRandom } from '../../main/science/numerics/random.ts';
import { greatestDifference } from '../raw-numbers.ts';
import type { Scenario } from '../scenario.ts';
import { timePeer, timeScript } from '../timing.ts';

const [TIMES, CHANNELS] = [60, 1024];

/** A fringe with noise and a few spikes: [real, imaginary][time][channel]. */
function waterfall(): Float64Array {
  const random = seededRandom(45);
  return Float64Array.from({ length: 2 * TIMES * CHANNELS }, (_, at) => {
    const [row, channel] = [Math.floor(at / CHANNELS), at % CHANNELS];
    const phase = channel / 90 + (row % TIMES) / 200 - (Math.floor(row / TIMES) * Math.PI) / 2;
    return 10 * Math.cos(phase) + random.normal() * (random.uniform() < 0.01 ? 30 : 1);
  });
}

const scenario: Scenario = (folder) => {
  const [input, ours, theirs] = ['waterfall.bin', 'ours.bin', 'theirs.bin'].map((name) =>
    join(folder, name),
  );
  writeFileSync(input, waterfall());
  return [
    {
      name: '17×17 median z-scores, complex 60 × 1,024',
      peer: 'hera_qm',
      target: 10,
      goal: 40,
      memoryCapBytes: 300e6,
      tolerance: 1e-12,
      ours: (runs) => timeScript('probes/z-scores.ts', [input, String(CHANNELS), ours], runs),
      theirs: (runs) => timePeer('flag_hera_qm.py', [input, String(CHANNELS), theirs], runs),
      disagreement: () => greatestDifference(ours, theirs),
    },
  ];
};

export default scenario;
