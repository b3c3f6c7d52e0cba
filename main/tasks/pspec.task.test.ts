import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { withHdf5 } from '../formats/hdf5/file.ts';
import { seededRandom } from '../science/numerics/random.ts';
import { COSMOLOGIES, distancesAt } from '../science/spectra/cosmology.ts';
import { scratchFolder } from '../testing/folders.ts';
import { inlineJob } from './framework/inline-job.ts';
import pspec from './pspec.task.ts';
import simulate from './simulate.task.ts';
import { writeCase } from './simulation/testing/cases.ts';
import { horizonSource, lineArray } from './spectra/testing/arrays.ts';

async function estimate(input: string, given: object = {}) {
  const output = join(scratchFolder(), 'spectrum.h5');
  const parameters = { inputs: [input], beam: 'uniform', output, ...given };
  await pspec.run(pspec.parameters.parse(parameters), inlineJob());
  return (name: string, window = 0) =>
    withHdf5(output, 'read', (file) => [...file.readFloats(`windows/${window}/${name}`)]);
}

const mean = (values: number[]) => values.reduce((sum, value) => sum + value) / values.length;
const rms = (values: number[]) => Math.sqrt(mean(values.map((value) => value ** 2)));
const janskys = (frequency: number) => 2 * 1.380649e3 * (frequency / 299_792_458) ** 2;

/** 300 K in a uniform beam of 2π sr, for 10 s × 100 kHz, with I = xx + yy. */
function thermalNoise(seed: number, startJd?: number) {
  const array = lineArray({ timeCount: 32, channelCount: 128, startJd });
  const random = seededRandom(seed);
  array.fill((_, frequency) => {
    const sigma = (300 * 2 * Math.PI * janskys(frequency)) / 2 / Math.sqrt(2 * 10 * 1e5);
    return [sigma * random.normal(), sigma * random.normal()];
  });
  return array;
}

const THERMAL = { receiverTemperature: '300', skyTemperature: 0, taper: 'none' };
const { across, along } = distancesAt(COSMOLOGIES.planck15, 156.35e6);
/** X²Y (Ω² / Ω′) T² / t */
const NOISE_POWER = (across ** 2 * along * 2 * Math.PI * 300e3 ** 2) / 10;

test('white noise has the predicted power, and none without self-products', async () => {
  const path = thermalNoise(1).write(scratchFolder());
  const biased = await estimate(path, { ...THERMAL, selfProducts: true });
  biased('thermal_power').forEach((level) => expect(level / NOISE_POWER).toBeCloseTo(1, 2));
  [5, 4, 3, 2, 1].forEach((count, group) => {
    const power = mean(biased('power').slice(128 * group, 128 * (group + 1)));
    const error = biased('thermal_error')[group] / Math.sqrt(128);
    expect(Math.abs(power - NOISE_POWER / count)).toBeLessThan(3 * error);
  });
  const read = await estimate(path, THERMAL);
  const errors = read('thermal_error');
  expect(errors[0] / (NOISE_POWER / Math.sqrt(5 * 4 * 32))).toBeCloseTo(1, 2);
  const scores = (name: string) => read(name).map((value, at) => value / errors[at >> 7]);
  expect(Math.abs(mean(scores('power')))).toBeLessThan(3 / Math.sqrt(512));
  for (const name of ['power', 'noise', 'error'])
    expect(Math.abs(rms(scores(name)) - 1), name).toBeLessThan(0.1);
});

test('two datasets are multiplied at their LSTs, with the predicted scatter', async () => {
  const folder = scratchFolder();
  const second = thermalNoise(3, 2459000.25 + 0.99726957).write(folder, 'second.uvh5');
  const read = await estimate(thermalNoise(2).write(folder), { ...THERMAL, with: [second] });
  const errors = read('thermal_error');
  expect(errors[0] / (NOISE_POWER / Math.sqrt(2 * 25 * 32))).toBeCloseTo(1, 2);
  const scores = read('power').map((power, at) => power / errors[at >> 7]);
  expect(Math.abs(rms(scores) - 1)).toBeLessThan(0.1);
  const elsewhere = thermalNoise(3, 2459000.5).write(folder, 'late.uvh5');
  await expect(estimate(second, { with: [elsewhere] })).rejects.toThrow(/expected the LSTs/);
});

test('a simulated sky of flat P(k) comes back within 10 %', async () => {
  const [power, count, cap, width] = [1e4, 900, 0.5, 1e5];
  const frequencies = Array.from({ length: 64 }, (_, channel) => 150e6 + width * channel);
  const patch = (2 * Math.PI * (1 - Math.cos(cap))) / count;
  const random = seededRandom(4);
  // Each source stands for a cell of volume X² ΔΩ Y Δν, in a spiral about the pole, which is overhead.
  const sigmas = frequencies.map((frequency) => {
    const { across, along } = distancesAt(COSMOLOGIES.planck15, frequency);
    const millikelvins = Math.sqrt(power / (across ** 2 * patch * along * width));
    return 1e-3 * millikelvins * patch * janskys(frequency);
  });
  const sources = Array.from({ length: count }, (_, source) => {
    const dec = (-180 / Math.PI) * Math.asin(1 - ((source + 0.5) * patch) / (2 * Math.PI));
    const fluxes = sigmas.map((sigma) => sigma * random.normal());
    return [`s${source}`, (source * 137.507764) % 360, dec, ...fluxes].join(' ');
  });
  const titles = frequencies.map((frequency) => `Flux_${frequency}_Hz`).join(' ');
  const dishes = Array.from(
    { length: 25 },
    (_, n) => `a${n} ${n} 0 ${7 * (n % 5)} ${7 * Math.floor(n / 5)} 0`,
  );
  const obsparam = writeCase(
    {
      catalogue: [`source_id ra_icrs dec_icrs ${titles}`, ...sources],
      freq: { start_freq: 150e6, Nfreqs: 64, channel_width: width },
      time: { start_time: 2460000.06, Ntimes: 1, integration_time: 10 },
    },
    {
      'layout.csv': ['Name Number BeamID E N U', ...dishes].join('\n'),
      'telescope.yaml':
        'telescope_name: Test\ntelescope_location: (-89.9, 0, 0)\nbeam_paths:\n  0: !AnalyticBeam {class: GaussianBeam, sigma: 0.25}\n',
    },
  );
  const output = join(scratchFolder(), 'sky.uvh5');
  await simulate.run(simulate.parameters.parse({ obsparam, output }), inlineJob());
  const beam = obsparam.replace('obsparam', 'telescope');
  for (const taper of ['none', 'blackman-harris']) {
    const found = mean((await estimate(output, { beam, taper }))('power')) / power;
    expect(Math.abs(found - 1), taper).toBeLessThan(0.1);
  }
});

test('a source on the horizon lies at +b/c, whichever way the baselines run', async () => {
  const array = lineArray({ channelCount: 256 });
  array.fill(horizonSource);
  const read = await estimate(array.write(scratchFolder()));
  const delays = read('delay');
  read('horizon_delay').forEach((horizon, group) => {
    const power = read('power').slice(256 * group, 256 * (group + 1));
    const peak = delays[power.indexOf(Math.max(...power))];
    expect(Math.abs(peak - horizon)).toBeLessThan(0.51 / 25.6e6);
  });
});

test('flags and unequal counts leave the total power of a flat signal unbiased', async () => {
  await fc.assert(
    fc.asyncProperty(fc.nat(), fc.integer({ min: 8, max: 21 }), async (seed, channelCount) => {
      const array = lineArray({ channelCount });
      const random = seededRandom(seed);
      array.metadata.units = 'K str';
      array.fill((_, frequency) => {
        const { across, along } = distancesAt(COSMOLOGIES.planck15, frequency);
        return [0.5e-3 * Math.sqrt((7 * 2 * Math.PI) / (across ** 2 * along * 1e5)), 0];
      });
      array.block.flags.forEach((_, at) => {
        array.block.sampleCounts[at] = 1 + 5 * random.uniform();
        if (random.uniform() < 0.2) array.block.data[2 * at] = NaN;
        if (random.uniform() < 0.1) array.block.flags[at] = 1;
      });
      const read = await estimate(array.write(scratchFolder()), { maxFlagged: 1 });
      expect(mean(read('power'))).toBeCloseTo(7, 4);
    }),
    { numRuns: 5 },
  );
});

test('units, conventions and windows scale the power as they should', async () => {
  const array = lineArray();
  array.fill(horizonSource);
  const path = array.write(scratchFolder());
  const plain = await estimate(path, { channels: '0:16,8:29' });
  const other = await estimate(path, {
    bands: '150.8MHz:152.8MHz',
    littleH: true,
    polConvention: 'avg',
  });
  expect(mean(other('power')) / mean(plain('power', 1))).toBeCloseTo(0.6774 ** 3 / 4, 9);
  expect(other('folded_delta_squared')[1] / plain('folded_delta_squared', 1)[1]).toBeCloseTo(1 / 4);
  const power = other('power');
  expect(other('folded_power')[1]).toBe((power[9] + power[11]) / 2);
  array.metadata.units = 'uncalib';
  const raw = await estimate(array.write(scratchFolder()));
  expect(mean(raw('power'))).toBeGreaterThan(0);
  expect(raw('thermal_error')[0]).toBeNaN();
});

test('each refusal gives its reason, and a setting that works', async () => {
  const flagged = lineArray();
  flagged.block.flags.forEach((_, at, flags) => (flags[at] = Number(at % 32 > 9)));
  const uneven = lineArray();
  uneven.metadata.channels.frequency.forEach((_, at, all) => (all[at] += at > 7 ? 3e4 : 0));
  const scattered = lineArray({}, [0, 15, 31.5]);
  const cases = [
    [flagged, /50 % flagged.*--channels 0:10/, { channels: '0:10' }],
    [uneven, /100 to 130 kHz.*--channels 8:32/, { channels: '8:32' }],
    [scattered, /redundant within 1 m.*--tolerance 4/, { tolerance: 4 }],
    [scattered, /--self-products/, { selfProducts: true }],
  ] as const;
  for (const [array, message, setting] of cases) {
    array.fill(horizonSource);
    const path = array.write(scratchFolder());
    await expect(estimate(path)).rejects.toThrow(message);
    expect(mean((await estimate(path, setting))('power'))).toBeGreaterThan(0);
  }
  flagged.block.flags.fill(1);
  const path = flagged.write(scratchFolder());
  await expect(estimate(path)).rejects.toThrow(/every cross-correlation is flagged/);
});
