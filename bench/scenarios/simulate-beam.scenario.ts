import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { TURN } from '../../main/science/constants.ts';
import { seededRandom } from '../../main/science/numerics/random.ts';
import { unitVector } from '../../main/science/numerics/vectors.ts';
import { greatestDifference } from '../raw-numbers.ts';
import { realData } from '../real-data.ts';
import type { Scenario } from '../scenario.ts';
import { timePeer, timeScript } from '../timing.ts';

const DIRECTIONS = 200_000;
const FREQUENCY = 180.48e6;
const DELAYS = [6, 9, 12, 15, 4, 7, 10, 13, 2, 5, 8, 11, 0, 3, 6, 9];

/** Evenly over the sky above the horizon. */
function directions(): Float64Array {
  const random = seededRandom(2017);
  const vectors = Array.from({ length: DIRECTIONS }, () =>
    unitVector(TURN * random.uniform(), Math.asin(random.uniform())),
  );
  return Float64Array.from(vectors.flat());
}

const scenario: Scenario = (folder) => {
  const [input, ours, theirs] = ['directions.bin', 'ours.bin', 'theirs.bin'].map((name) =>
    join(folder, name),
  );
  writeFileSync(input, directions());
  const coefficients = process.env.MWA_BEAM_FILE ?? realData('beams', 'mwa_full_EE_test.h5');
  const words = [coefficients, input, JSON.stringify([FREQUENCY, DELAYS])];
  return [
    {
      name: 'MWA embedded-element Jones matrices, 200,000 directions',
      peer: 'mwa-hyperbeam',
      target: 4,
      goal: 15,
      memoryCapBytes: 300e6,
      tolerance: 1e-6,
      ours: (runs) => timeScript('probes/beam.ts', [...words, ours], runs),
      theirs: (runs) => timePeer('beam_hyperbeam.py', [...words, theirs], runs),
      disagreement: () => greatestDifference(ours, theirs),
    },
  ];
};

export default scenario;
