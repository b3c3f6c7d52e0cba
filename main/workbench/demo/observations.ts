import { skyPreset, telescopePreset } from '../../formats/presets/presets.ts';
import { writeSimulationFiles } from '../../formats/pyuvsim/write.ts';
import { evenObservation, type Sampling } from '../../science/simulation/observation.ts';
import type { DemoName } from './demo.ts';

const SAMPLINGS: Record<DemoName, Sampling> = {
  hera: {
    startJd: 2460615.4,
    timeCount: 96,
    integrationTime: 120,
    startFrequency: 100e6,
    channelCount: 128,
    channelWidth: 781_250,
  },
  mwa: {
    startJd: 2460615.15,
    timeCount: 48,
    integrationTime: 20,
    startFrequency: 167e6,
    channelCount: 48,
    channelWidth: 640e3,
  },
};

/** Writes pyuvsim's files into the folder, and returns the path of the obsparam. */
export function writeDemoObservation(name: DemoName, folder: string): string {
  const observation = evenObservation(telescopePreset(name), skyPreset('bright'), SAMPLINGS[name]);
  return writeSimulationFiles(observation, folder);
}
