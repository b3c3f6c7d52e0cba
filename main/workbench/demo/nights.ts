import { appendFileSync, mkdirSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { enuToItrfOffset, itrfOffsetToEnu } from '../../science/astrometry/site.ts';
import { SECONDS_PER_DAY } from '../../science/constants.ts';
import { SIDEREAL_DAY_SECONDS } from '../../science/lst/grid.ts';
import { add, subtract, type Vector3 } from '../../science/numerics/vectors.ts';
import type { Antenna, Telescope } from '../../science/telescopes/telescope.ts';
import type { GivenParameters } from '../api/types.ts';
import { demoObservation, writeDemoObservation } from './observations.ts';

/** Runs a task, and records it in the demo. */
export type RunStep = (task: string, parameters: GivenParameters) => Promise<unknown>;

const NIGHT_COUNT = 3;
const FILES_PER_NIGHT = 2;

/** One file. Two make 14 minutes near Fornax A's transit, each integration in the middle of an LST bin. */
const SAMPLING = {
  startJd: 2460615.463654,
  timeCount: 10,
  integrationTime: SIDEREAL_DAY_SECONDS / 2006,
  startFrequency: 140e6,
  channelCount: 64,
  channelWidth: 390_625,
};

/** One seed gives every night the same instrument, and each its own noise. */
const CORRUPTIONS = `
corruptions:
  seed: 1
  sefd: 3000
  noise_from_autos: true
  gain_spread: 0.1
  delay_rms_ns: 40
  bandpass_ripple: 0.05
  drift_amplitude: 0.01
  drift_phase_deg: 2
  rotated_feeds: [25]
  reflection: 0.03
  reflection_delay_ns: 400
  crosstalk: 0.04
  narrowband_count: 2
  interference_amplitude: 100
`;

/** East and north steps of a hexagonal grid of 14.6 m. */
const GRID = [7.3, 7.3 * Math.sqrt(3)];

/** The surveyed dishes stand far enough from their grid to swamp χ², so the demo's stand on it. */
function onGrid(telescope: Telescope, origin: number): Telescope {
  const { site, antennas } = telescope;
  const placeOf = ({ position }: Antenna): Vector3 => itrfOffsetToEnu(site, position);
  const centre = placeOf(antennas.find(({ number }) => number === origin) ?? antennas[0]);
  const moved = antennas.map((antenna) => {
    const offset = subtract(placeOf(antenna), centre);
    const [east, north] = GRID.map((step, axis) => step * Math.round(offset[axis] / step));
    return { ...antenna, position: enuToItrfOffset(site, add(centre, [east, north, 0])) };
  });
  return { ...telescope, antennas: moved };
}

/** Returns the path of the obsparam, which is written into `folder`. */
function writeSetUp(folder: string, change: Partial<typeof SAMPLING>): string {
  mkdirSync(folder, { recursive: true });
  const observation = demoObservation('hera', { ...SAMPLING, ...change });
  const telescope = onGrid(observation.telescope, observation.baselines[0][0]);
  return writeDemoObservation({ ...observation, telescope }, folder);
}

/** Simulates a night's raw files at the model's sidereal times, and returns the night's name. */
async function observe(folder: string, night: number, run: RunStep): Promise<string> {
  const name = String(Math.floor(SAMPLING.startJd) + night);
  const raw = join(folder, 'raw', name);
  mkdirSync(raw, { recursive: true });
  for (let file = 0; file < FILES_PER_NIGHT; file++) {
    const seconds =
      night * SIDEREAL_DAY_SECONDS + file * SAMPLING.timeCount * SAMPLING.integrationTime;
    const startJd = SAMPLING.startJd + seconds / SECONDS_PER_DAY;
    const stem = `zen.${startJd.toFixed(5)}`;
    const obsparam = writeSetUp(join(folder, 'set-ups', stem), { startJd });
    appendFileSync(obsparam, CORRUPTIONS);
    await run('simulate', { obsparam, output: join(raw, `${stem}.uvh5`) });
  }
  return name;
}

/** Returns the path of the calibrated night. */
async function calibrate(
  folder: string,
  night: string,
  model: string,
  run: RunStep,
): Promise<string> {
  const inputs = [join(folder, 'raw', night)];
  const [rfi, first, omni, absolute, smooth, calibrated] = [
    'flags.h5',
    'first.calh5',
    'omni.calh5',
    'abs.calh5',
    'smooth.calh5',
    'calibrated.uvh5',
  ].map((ending) => join(folder, 'reduced', `${night}.${ending}`));
  const flags = [rfi];
  mkdirSync(dirname(rfi), { recursive: true });
  await run('flag', { inputs, output: rfi, keep: 'broadcast', flagType: 'waterfall' });
  await run('redcal', { inputs, flags, output: omni, firstcal: first });
  await run('abscal', { inputs, flags, gains: [omni], model: [model], output: absolute });
  await run('smooth-cal', { inputs: [absolute], method: 'dpss', autos: inputs, output: smooth });
  await run('apply-cal', { inputs, flags, gains: [smooth], output: calibrated });
  return calibrated;
}

/** Simulates corrupted nights beside `output`, calibrates them against the truth, and bins them. */
export async function reduceNights(output: string, run: RunStep): Promise<void> {
  const folder = dirname(output);
  const model = join(folder, 'model.uvh5');
  const timeCount = FILES_PER_NIGHT * SAMPLING.timeCount;
  await run('simulate', {
    obsparam: writeSetUp(join(folder, 'set-ups', 'model'), { timeCount }),
    output: model,
  });
  const inputs: string[] = [];
  for (let night = 0; night < NIGHT_COUNT; night++) {
    inputs.push(await calibrate(folder, await observe(folder, night, run), model, run));
  }
  const std = output.replace(/\.uvh5$/, '.std.uvh5');
  await run('lstbin', { inputs, output, std, binSeconds: SAMPLING.integrationTime });
}
