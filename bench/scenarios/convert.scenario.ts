import { join } from 'node:path';
import { openVisibilities } from '../../main/formats/visibility-formats.ts';
import { range } from '../../main/science/numerics/indices.ts';
import { blocksOf } from '../../main/science/visibilities/dataset.ts';
import { largeUvh5 } from '../inputs/large-uvh5.ts';
import type { Comparison, Scenario } from '../scenario.ts';
import { timePeer, timeTask } from '../timing.ts';

function largestDifference(found: ArrayLike<number>, expected: ArrayLike<number>): number {
  let worst = found.length === expected.length ? 0 : Infinity;
  for (let at = 0; at < expected.length; at++)
    worst = Math.max(worst, Math.abs(found[at] - expected[at]));
  return worst;
}

/** The largest difference between two files in uvw, data, flags or sample counts. */
function difference(...paths: [string, string]): number {
  const [found, expected] = paths.map((path) => openVisibilities(path));
  let worst = largestDifference(found.metadata.rows.uvw, expected.metadata.rows.uvw);
  for (const { firstRow, block } of blocksOf(expected)) {
    const ours = found.read({ rows: range(firstRow, firstRow + block.rowCount) });
    for (const name of ['data', 'flags', 'sampleCounts'] as const) {
      worst = Math.max(worst, largestDifference(ours[name], block[name]));
    }
  }
  found.close();
  expected.close();
  return worst;
}

const scenario: Scenario = (folder) => {
  const conversion = (name: string, input: string, extension: string, goal: number): Comparison => {
    const [output, peerOutput] = ['ours', 'theirs'].map((side) => join(folder, side + extension));
    return {
      name,
      peer: 'pyuvdata',
      target: 4,
      goal,
      memoryCapBytes: 400e6,
      ours: (runs) => timeTask('convert', { inputs: [input], output }, runs),
      theirs: (runs) => timePeer('convert_pyuvdata.py', [input, peerOutput], runs),
      disagreement: () => difference(output, peerOutput),
      tolerance: 1e-9,
    };
  };
  // The goals are twice the time of copying the file. The second reads what the first wrote.
  return [
    conversion('1 GB of UVH5 to UVFITS', largeUvh5(folder), '.uvfits', 25),
    conversion('and back to UVH5', join(folder, 'ours.uvfits'), '.uvh5', 7.5),
  ];
};

export default scenario;
