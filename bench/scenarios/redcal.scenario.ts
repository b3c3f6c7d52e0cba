import { existsSync, renameSync } from 'node:fs';
import { join } from 'node:path';
import { openGains } from '../../main/formats/gain-formats.ts';
import { writeUvh5 } from '../../main/formats/uvh5/write.ts';
import { withCorruptions } from '../../main/science/corruptions/corrupt.ts';
import { extent } from '../../main/science/numerics/indices.ts';
import { gainDisagreements } from '../../main/tasks/redcal/testing/disagreement.ts';
import { hexagon, redundantObservation } from '../../main/tasks/redcal/testing/observation.ts';
import type { Scenario } from '../scenario.ts';
import { timePeer, timeTask } from '../timing.ts';

const [CHANNELS, TIMES] = [256, 4];

function observation(folder: string): string {
  const path = join(folder, 'hexagon.uvh5');
  if (existsSync(path)) return path;
  const sky = redundantObservation({
    positions: hexagon(5),
    channelCount: CHANNELS,
    timeCount: TIMES,
    polarizations: ['xx', 'yy'],
    precision: 'single',
  });
  const faults = { seed: 45, sefd: 2000, gainSpread: 0.1, delayRmsNs: 100, bandpassRipple: 0.05 };
  writeUvh5(withCorruptions(sky, { ...faults, noiseFromAutos: true }), `${path}.partial`);
  renameSync(`${path}.partial`, path);
  return path;
}

/** The worst of all channels, times and polarizations, every one of which both must solve. */
function disagreement(...paths: [string, string]): number {
  const [ours, theirs] = paths.map((path) => openGains(path));
  const differences = gainDisagreements(ours, theirs);
  ours.close();
  theirs.close();
  return differences.length === 2 * CHANNELS * TIMES ? extent(differences)[1] : Infinity;
}

const scenario: Scenario = (folder) => {
  const input = observation(folder);
  const [ours, theirs] = ['ours', 'theirs'].map((side) => join(folder, `${side}.calfits`));
  return [
    {
      name: '61 antennas, 256 channels × 4 times × 2',
      peer: 'hera_cal',
      target: 10,
      goal: 50,
      memoryCapBytes: 500e6,
      tolerance: 1e-4,
      ours: (runs) => timeTask('redcal', { inputs: [input], output: ours }, runs),
      theirs: (runs) => timePeer('redcal_hera_cal.py', [input, theirs], runs),
      disagreement: () => disagreement(ours, theirs),
    },
  ];
};

export default scenario;
