import { mkdirSync, readdirSync } from 'node:fs';
import { skyPreset, telescopePreset } from '../../formats/presets/presets.ts';
import { writeSimulationFiles } from '../../formats/pyuvsim/write.ts';
import { evenObservation } from '../../science/simulation/observation.ts';

const COUNTS = {
  short: { timeCount: 2, channelCount: 3 },
  long: { timeCount: 4000, channelCount: 2048 },
};

/** The obsparam of a simulation that is over at once, or of one that leaves time to stop it. */
export function obsparamIn(folder: string, length: keyof typeof COUNTS) {
  mkdirSync(folder, { recursive: true });
  const preset = telescopePreset('mwa');
  const sampling = { ...preset.sampling, startJd: 2460615.15, ...COUNTS[length] };
  const observation = evenObservation(preset, skyPreset('bright'), sampling);
  const baselines = observation.baselines.slice(0, 10);
  return writeSimulationFiles({ ...observation, baselines }, folder);
}

export const partialsIn = (folder: string) =>
  readdirSync(folder).filter((name) => name.endsWith('.partial'));

/** For `expect.poll`, on a machine that may be busy. */
export const PATIENTLY = { timeout: 60_000, interval: 10 };
