import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { telescopePreset } from '../../main/formats/presets/presets.ts';
import { placeAntennas } from '../../main/formats/pyuvsim/layout.ts';
import { writeSimulationFiles } from '../../main/formats/pyuvsim/write.ts';
import { standardBeam } from '../../main/science/beams/beam.ts';
import { seededRandom } from '../../main/science/numerics/random.ts';
import { add, type Vector3 } from '../../main/science/numerics/vectors.ts';
import { oneOfEachRedundantGroup } from '../../main/science/simulation/baselines.ts';
import { evenObservation, fitBeams } from '../../main/science/simulation/observation.ts';
import type { Telescope } from '../../main/science/telescopes/telescope.ts';
import { difference, randomSky } from '../inputs/simulation.ts';
import type { Comparison, Scenario } from '../scenario.ts';
import { timePeer, timeScript } from '../timing.ts';

const RINGS = 10;
const SPACING = 14.6;
const TOLERANCE = 1e-4;

/** Errors are the standard deviations east, north and up. */
const ROWS = [
  { name: 'an exact grid, unique baselines', errors: [0, 0, 0], target: 1, goal: 3 },
  { name: 'positions off by 10 cm', errors: [0.1, 0.1, 0], target: 1.5, goal: 4 },
  { name: 'heights off by 10 cm too', errors: [0.1, 0.1, 0.1], target: 6, goal: 15 },
];

function hexagon(errors: number[]): Telescope {
  const random = seededRandom(2);
  const positions: Vector3[] = [];
  for (let row = -RINGS; row <= RINGS; row++) {
    const half = RINGS - Math.abs(row) / 2;
    for (let column = -half; column <= half; column++) {
      const error = errors.map((metres) => metres * random.normal()) as Vector3;
      positions.push(add([SPACING * column, SPACING * row * Math.sqrt(0.75), 0], error));
    }
  }
  const { telescope } = telescopePreset('hera');
  const layout = positions.map((eastNorthUp, number) => ({
    name: `a${number}`,
    number,
    beamId: 0,
    eastNorthUp,
  }));
  return { ...telescope, antennas: placeAntennas(layout, telescope.site) };
}

function writeFiles(errors: number[], folder: string): string {
  const instrument = fitBeams(hexagon(errors), [standardBeam({ kind: 'short-dipole' })]);
  const observation = evenObservation(instrument, randomSky(400_000), {
    startJd: 2_460_000,
    timeCount: 2,
    integrationTime: 10,
    startFrequency: 150e6,
    channelCount: 2,
    channelWidth: 100e3,
  });
  if (errors.every((metres) => metres === 0)) {
    const unique = oneOfEachRedundantGroup(observation.baselines, observation.telescope, 0.1);
    observation.baselines = observation.baselines.filter((baseline) => unique.has(baseline));
  }
  rmSync(folder, { recursive: true, force: true });
  return writeSimulationFiles(observation, folder);
}

/** Neither side's time has the reading of the catalogue. Ours has the writing of the output. */
const scenario: Scenario = (folder) =>
  ROWS.map(({ name, errors, target, goal }, row): Comparison => {
    const obsparam = writeFiles(errors, join(folder, `hexagon-${row}`));
    const [output, peerOutput] = [join(folder, 'ours.uvh5'), join(folder, 'theirs.uvh5')];
    const parameters = JSON.stringify({ obsparam, output, tolerance: TOLERANCE });
    const words = [obsparam, String(TOLERANCE), peerOutput];
    return {
      name: `331 antennas, 400,000 sources: ${name}`,
      peer: 'fftvis',
      target,
      goal,
      memoryCapBytes: 1e9,
      ours: (runs) => timeScript('probes/simulating.ts', [parameters], runs),
      theirs: (runs) => timePeer('simulate_fftvis.py', words, runs),
      disagreement: () => difference(output, peerOutput),
      tolerance: 2 * TOLERANCE,
    };
  });

export default scenario;
