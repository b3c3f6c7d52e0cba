import { mkdtempSync, readdirSync, renameSync, rmSync } from 'node:fs';
import { basename, join } from 'node:path';
import { skyPreset, telescopePreset } from '../../formats/presets/presets.ts';
import { writeSimulationFiles } from '../../formats/pyuvsim/write.ts';
import {
  allBaselines,
  evenObservation,
  type Observation,
  type Sampling,
} from '../../science/simulation/observation.ts';
import type { Polarization } from '../../science/visibilities/polarization.ts';
import type { DemoName } from './demo.ts';

interface Plan extends Sampling {
  /** Only these are correlated, which keeps each file near 50 MB. */
  antennas: number[];
  polarizations: Polarization[];
}

const PLANS: Record<DemoName, Plan> = {
  // A hexagon of 19 dishes, as Fornax A and then Pictor A drift past: LST 1.6 h to 5.6 h.
  hera: {
    antennas: [1, 2, 3, 12, 13, 14, 15, 24, 25, 26, 27, 28, 38, 39, 40, 41, 52, 53, 54],
    polarizations: ['xx', 'yy'],
    startJd: 2460615.394,
    timeCount: 96,
    integrationTime: 150,
    startFrequency: 100e6,
    channelCount: 128,
    channelWidth: 781_250,
  },
  // Two receivers' tiles near the core, later in the same sky.
  mwa: {
    antennas: [11, 12, 13, 14, 15, 16, 17, 18, 31, 32, 33, 34, 35, 36, 37, 38],
    polarizations: ['xx', 'yy', 'xy', 'yx'],
    startJd: 2460615.26,
    timeCount: 72,
    integrationTime: 48,
    startFrequency: 139.2e6,
    channelCount: 96,
    channelWidth: 640_000,
  },
};

export function demoObservation(name: DemoName, sampling?: Sampling): Observation {
  const plan = { ...PLANS[name], ...sampling };
  const whole = evenObservation(telescopePreset(name), skyPreset('bright'), plan);
  return { ...whole, baselines: allBaselines(plan.antennas), polarizations: plan.polarizations };
}

/** Writes pyuvsim's files into the folder, over any from before, and returns the obsparam's path. */
export function writeDemoObservation(observation: Observation, folder: string): string {
  const fresh = mkdtempSync(join(folder, '.set-up-'));
  try {
    const obsparam = writeSimulationFiles(observation, fresh);
    for (const file of readdirSync(fresh)) renameSync(join(fresh, file), join(folder, file));
    return join(folder, basename(obsparam));
  } finally {
    rmSync(fresh, { recursive: true, force: true });
  }
}
