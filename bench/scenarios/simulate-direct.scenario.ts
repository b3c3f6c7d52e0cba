import { existsSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { telescopePreset } from '../../main/formats/presets/presets.ts';
import { writeSimulationFiles } from '../../main/formats/pyuvsim/write.ts';
import { standardBeam } from '../../main/science/beams/beam.ts';
import { evenObservation, fitBeams } from '../../main/science/simulation/observation.ts';
import type { Precision } from '../../main/science/visibilities/dataset.ts';
import { difference, randomSky } from '../inputs/simulation.ts';
import { realData } from '../real-data.ts';
import type { Comparison, Scenario } from '../scenario.ts';
import { timePeer, timeTask } from '../timing.ts';

const REFERENCES = ['1.2_time_axis', '1.3_frequency_axis', '1.7_multi_beam'];

function writeMwaFiles(folder: string): string {
  const instrument = fitBeams(telescopePreset('mwa').telescope, [
    standardBeam({ kind: 'short-dipole' }),
  ]);
  const observation = evenObservation(instrument, randomSky(40_000), {
    startJd: 2_460_000,
    timeCount: 4,
    integrationTime: 8,
    startFrequency: 150e6,
    channelCount: 16,
    channelWidth: 80e3,
  });
  rmSync(folder, { recursive: true, force: true });
  return writeSimulationFiles(observation, folder);
}

const scenario: Scenario = (folder) => {
  const [output, peerOutput] = [join(folder, 'ours.uvh5'), join(folder, 'theirs.uvh5')];
  const ourSide = (
    obsparam: string,
    precision: Precision,
  ): Pick<Comparison, 'ours' | 'disagreement' | 'memoryCapBytes'> => ({
    ours: (runs) => timeTask('simulate', { obsparam, output, precision }, runs),
    disagreement: () => difference(output, peerOutput),
    memoryCapBytes: 500e6,
  });
  const mwa = writeMwaFiles(join(folder, 'mwa'));
  const againstMatvis = (
    precision: Precision,
    target: number,
    goal: number,
    tolerance: number,
  ): Comparison => ({
    name: `128 tiles, 40,000 sources, 16 channels × 4 times, ${precision} precision`,
    peer: 'matvis',
    ...{ target, goal, tolerance, ...ourSide(mwa, precision) },
    theirs: (runs) => timePeer('simulate_matvis.py', [mwa, precision, peerOutput], runs),
  });
  const comparisons = [againstMatvis('single', 8, 20, 1e-4), againstMatvis('double', 6, 18, 1e-6)];
  for (const reference of REFERENCES) {
    const obsparam = realData('pyuvsim', 'test_config', `obsparam_ref_${reference}.yaml`);
    if (!existsSync(obsparam)) {
      console.error(
        `Skipping ${obsparam}: set FRINGEWORKS_TEST_DATA to a folder with pyuvsim's data in pyuvsim/.`,
      );
      continue;
    }
    comparisons.push({
      name: `pyuvsim's reference ${reference}`,
      peer: 'pyuvsim',
      ...{ target: 50, goal: 300, tolerance: 1e-6, ...ourSide(obsparam, 'double') },
      theirs: (runs) => timePeer('simulate_pyuvsim.py', [obsparam, peerOutput], runs),
    });
  }
  return comparisons;
};

export default scenario;
