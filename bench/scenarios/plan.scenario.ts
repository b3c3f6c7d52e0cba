import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { ARCSECOND, DEGREE } from '../../main/science/constants.ts';
import { seededRandom } from '../../main/science/numerics/random.ts';
import type { Scenario } from '../scenario.ts';
import { timePeer, timeScript } from '../timing.ts';

/** Both sides read this. The year is one whose Earth orientation has been measured. */
function problem(): object {
  const random = seededRandom(7);
  return {
    site: [-30.7124, 21.4433, 1050],
    grid: { start: Date.parse('2023-01-01T00:00:00Z') / 1000, step: 600, count: 365 * 144 },
    places: Array.from({ length: 100 }, () => ({
      raDeg: 360 * random.uniform(),
      decDeg: Math.asin(2 * random.uniform() - 1) / DEGREE,
    })),
  };
}

const scenario: Scenario = (folder) => {
  const [input, ours, theirs] = ['problem.json', 'ours.bin', 'theirs.bin'].map((name) =>
    join(folder, name),
  );
  writeFileSync(input, JSON.stringify(problem()));
  return [
    {
      name: 'Elevations of 100 targets every 10 minutes for a year',
      peer: 'astropy',
      target: 10,
      goal: 50,
      memoryCapBytes: 300e6,
      tolerance: ARCSECOND,
      ours: (runs) => timeScript('probes/elevations.ts', [input, ours], runs),
      theirs: (runs) => timePeer('plan_astropy.py', [input, theirs], runs),
      disagreement() {
        const [found, expected] = [ours, theirs].map(
          (path) => new Float64Array(readFileSync(path).buffer),
        );
        return expected.reduce(
          (worst, angle, at) => Math.max(worst, Math.abs(angle - found[at])),
          0,
        );
      },
    },
  ];
};

export default scenario;
