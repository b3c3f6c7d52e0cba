import { describe, expect, test } from 'vitest';
import { earthOrientation } from '../../formats/iers/table.ts';
import { telescopePreset } from '../../formats/presets/presets.ts';
import { estimateCost, scheduleOf, slowMethodWarning } from '../../science/simulation/method.ts';
import { evenObservation } from '../../science/simulation/observation.ts';
import { allocateSky } from '../../science/sky/sky-model.ts';
import { subsamplingOf } from '../../science/simulation/smearing.ts';
import { expectPeerVisibilities, expectSameVisibilities } from '../../testing/digest.ts';
import { CASES, fixture, writeCase } from './testing/cases.ts';
import { simulateHere } from './testing/run.ts';

type Digests = Record<string, Parameters<typeof expectPeerVisibilities>[1]>;

const nufft = { method: 'nufft' } as const;

describe.each([
  ['double', 1e-6, 1e-9],
  ['single', 1e-4, 1e-5],
] as const)('in %s precision, the NUFFT agrees with pyuvsim', (precision, data, tolerance) => {
  test.each(Object.entries(fixture('expected.json') as Digests))(
    'on %s',
    async (name, expected) => {
      const { dataset, result } = await simulateHere(writeCase(CASES[name]), precision, {}, nufft);
      expect(result).toMatchObject({ method: 'nufft', tolerance });
      expectPeerVisibilities(dataset, expected, { data });
    },
  );
});

test('threads change nothing, and parts of the sky add up to the direct sum', async () => {
  const sources = { catalog: 'mock', mock_arrangement: 'random', Nsrcs: 50_000 };
  const obsparam = writeCase({ sources });
  const run = (threads: number) =>
    simulateHere(
      obsparam,
      'double',
      { threads, memoryBytes: 1.5e8 },
      { ...nufft, tolerance: 1e-7 },
    );
  const [alone, threaded] = [await run(1), await run(7)];
  const direct = await simulateHere(obsparam, 'double', {}, { method: 'direct' });
  expect(direct.result.method).toBe('direct');
  expect(threaded.dataset.read().data).toEqual(alone.dataset.read().data);
  expectSameVisibilities(alone.dataset, direct.dataset, { data: 1e-7 });
});

function observationOf(preset: 'hera' | 'mwa', count: number, radius = 1.5) {
  const sky = allocateSky(new Array<string>(count).fill('source'));
  sky.dec.forEach((_, source) => (sky.dec[source] = radius * Math.sin(source)));
  const instrument = telescopePreset(preset);
  const sampling = { ...instrument.sampling, startJd: 2460000, timeCount: 1, channelCount: 2 };
  return evenObservation(instrument, sky, sampling);
}

test('auto takes the NUFFT for many sources, if the array or the field is small', () => {
  const isNufft = (memoryBytes: number, ...given: Parameters<typeof observationOf>) =>
    scheduleOf(observationOf(...given), { method: 'auto', precision: 'single' }, memoryBytes)
      .nufft !== undefined;
  expect(isNufft(16e9, 'hera', 500)).toBe(false);
  expect(isNufft(16e9, 'hera', 1e6)).toBe(true);
  expect(isNufft(1e8, 'hera', 1e6)).toBe(false);
  expect(isNufft(16e9, 'mwa', 1e5)).toBe(false);
  expect(isNufft(16e9, 'mwa', 1e5, 0.01)).toBe(true);
});

test('a grid that is too large is refused, with a budget that would do', () => {
  const schedule = (bytes: number) =>
    scheduleOf(observationOf('mwa', 1e5), { ...nufft, precision: 'single' }, bytes);
  let message = '';
  try {
    schedule(1e9);
  } catch (error) {
    message = String(error);
  }
  const [, gigabytes] =
    /^InputError: .* 1 GB .* --method direct.* --memory (\d+)GB/.exec(message) ?? [];
  expect(schedule(1e9 * Number(gigabytes)).nufft).toBeDefined();
});

test('a method that is far slower than the other gets a warning', () => {
  const warning = (method: 'direct' | 'nufft', ...given: Parameters<typeof observationOf>) => {
    const observation = observationOf(...given);
    const timeJd = new Float64Array(100).map((_, at) => 2460000 + at / 100);
    return slowMethodWarning({ ...observation, timeJd }, { method, precision: 'double' }, 1e12);
  };
  expect(warning('nufft', 'mwa', 1000)).toMatch(/^--method nufft .* --method direct only/);
  expect(warning('direct', 'mwa', 1000)).toBeUndefined();
  expect(warning('direct', 'hera', 2e5, 0.01)).toMatch(/^--method direct .* --method nufft only/);
});

test('an estimate counts the sources that are up, and each node of the smearing', () => {
  const atPole = (dec: number) => {
    const observation = observationOf('mwa', 1e4);
    observation.sky.dec.fill(dec);
    observation.sky.ellipses = new Float64Array(3e4).fill(1e-4);
    return observation;
  };
  const seconds = (observation: ReturnType<typeof atPole>) =>
    estimateCost(observation, 'single', 1, 16e9).seconds;
  const [up, down] = [atPole(-1.5), atPole(1.5)];
  const smeared = { smearing: 'both' } as const;
  const { times, frequencies } = subsamplingOf({ ...up, ...smeared }, earthOrientation());
  const sum = seconds(up) - seconds(down);
  expect(sum).toBeGreaterThan(0.5);
  expect((seconds({ ...up, ...smeared }) - seconds({ ...down, ...smeared })) / sum).toBeCloseTo(
    times * frequencies,
  );
});
