import {
  appendFileSync,
  existsSync,
  readdirSync,
  readFileSync,
  truncateSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { readIntensityMap } from '../../formats/intensity-map/read.ts';
import { openSamples } from '../../formats/samples/run.ts';
import { CancelledError } from '../../science/errors.ts';
import { scratchFolder } from '../../testing/folders.ts';
import { Runner } from '../../workbench/jobs/runner.ts';
import fit from '../fit.task.ts';
import { inlineJob } from '../framework/inline-job.ts';
import type { Job } from '../framework/task.ts';

const AMPLITUDES = [0.9, 1.2, 1.05, 0.95];
const SIGMA = 0.1;

/** The baselines resolve nothing, so each visibility measures the flux. */
const DATA = [
  '#SRC:Test,DATE(MJD):57854,FREQ:227.0707GHz',
  '#time(UTC),T1,T2,U(lambda),V(lambda),Iamp(Jy),Iphase(d),Isigma(Jy)',
  ...AMPLITUDES.map((amplitude, k) => `${k + 1},AA,PV,${k + 1}000,2000,${amplitude},0,${SIGMA}`),
].join('\n');

const modelWith = (prior: string) => `
parameters:
  flux: { prior: ${prior} }
sky:
  - { kind: gaussian, fwhm: 20 uas, modifiers: [{ kind: scale, flux: flux }] }
data: { products: [visibilities] }
image: { fieldOfView: 100 uas, pixels: 16 }
`;

const PRECISION = AMPLITUDES.length / SIGMA ** 2 + 1 / 0.2 ** 2;
const MEAN =
  (AMPLITUDES.reduce((sum, value) => sum + value) / SIGMA ** 2 + 1.2 / 0.2 ** 2) / PRECISION;
const SD = Math.sqrt(1 / PRECISION);

function setUp() {
  const folder = scratchFolder();
  const [model, data] = [join(folder, 'model.yaml'), join(folder, 'data.csv')];
  writeFileSync(model, modelWith('{ normal: [1.2, 0.2] }'));
  writeFileSync(data, DATA);
  const given = (name: string, more = {}) => ({
    ...{ model, data: [data], output: join(folder, name) },
    ...{ chains: 2, warmup: 100, draws: 400, starts: 4, livePoints: 60, ...more },
  });
  const run = async (name: string, more = {}, job: Partial<Job> = {}) =>
    fit.run(fit.parameters.parse(given(name, more)), inlineJob(job));
  return { folder, model, given, run };
}

/** Makes blocks a few steps long, and cancels once the given fraction is done. */
function cancellingAt(limit: number): Partial<Job> {
  let time = 0;
  const clock = vi.spyOn(performance, 'now').mockImplementation(() => (time += 10));
  onTestFinished(() => clock.mockRestore());
  return {
    progress(fraction) {
      if (fraction < limit) return;
      clock.mockRestore();
      throw new CancelledError();
    },
  };
}

const chainsIn = (folder: string) => openSamples(folder).read(['flux'], 0)[0];

test('the optimiser finds the peak and its width', async () => {
  const result = await setUp().run('out', { sampler: 'optimise', draws: 4000 });
  expect(result.parameters.flux.mean).toBeCloseTo(MEAN, 6);
  expect(result.parameters.flux.sd / SD).toBeCloseTo(1, 1);
  expect(fit.report(result)).toMatch(/Worst R-hat +n\/a/);
});

test('NUTS gives the conjugate posterior, and images with its mean and deviation', async () => {
  const { parameters, divergences, output, warnings } = await setUp().run('out', { draws: 1500 });
  expect(Math.abs(parameters.flux.mean - MEAN)).toBeLessThan(
    (4 * SD) / Math.sqrt(parameters.flux.ess),
  );
  expect(Math.abs(parameters.flux.sd / SD - 1)).toBeLessThan(0.1);
  expect([divergences, warnings]).toEqual([0, []]);
  const fluxOf = (name: string) =>
    readIntensityMap(join(output, name)).stokes[0].reduce((sum, value) => sum + value);
  expect(Math.abs(fluxOf('mean.fits') - MEAN)).toBeLessThan(0.02);
  expect(Math.abs(fluxOf('deviation.fits') / SD - 1)).toBeLessThan(0.2);
});

test('nested sampling gives the known evidence', async () => {
  const { logEvidence, logEvidenceError, parameters } = await setUp().run('out', {
    sampler: 'nested',
  });
  const logGaussian = (x: number, sd: number) =>
    -((x / sd) ** 2) / 2 - Math.log(sd * Math.sqrt(2 * Math.PI));
  // Z = prior × likelihood / posterior, at any flux. The imaginary parts are all 0.
  const logLikelihood = AMPLITUDES.reduce(
    (sum, value) => sum + logGaussian(value - MEAN, SIGMA) + logGaussian(0, SIGMA),
    0,
  );
  const expected = logGaussian(MEAN - 1.2, 0.2) + logLikelihood - logGaussian(0, SD);
  expect(Math.abs(logEvidence! - expected)).toBeLessThan(3 * logEvidenceError!);
  expect(Math.abs(parameters.flux.mean - MEAN)).toBeLessThan(0.3 * SD);
});

test('a short run is warned of', async () => {
  const { warnings } = await setUp().run('out', { warmup: 0, draws: 8 });
  expect(warnings.join()).toMatch(/effective sample size of flux is \d+, below 100 a chain/);
});

test.each(['nuts', 'nested'])(
  'a stopped run of %s resumes to the same samples',
  async (sampler) => {
    const { folder, run } = setUp();
    const whole = await run('whole', { sampler });
    for (const limit of [0.05, 0.2, 0.6]) {
      await expect(run('stopped', { sampler }, cancellingAt(limit))).rejects.toThrow(
        CancelledError,
      );
    }
    // As a kill leaves them: rows beyond the saved state, and a table that lost some.
    const table = (chain: number) =>
      join(folder, 'stopped', 'samples', `${sampler === 'nuts' ? 'chain' : 'dead'}-${chain}.npy`);
    appendFileSync(table(0), Buffer.alloc(1001, 7));
    truncateSync(table(1), 200);
    expect(openSamples(join(folder, 'stopped')).isFinished).toBe(false);
    const resumed = await run('stopped', { sampler });
    expect(resumed).toEqual({ ...whole, output: resumed.output, resumed: true });
    expect(chainsIn(resumed.output)).toEqual(chainsIn(whole.output));
  },
);

test('a resumed run does not repeat its work, and can be read while it is stopped', async () => {
  const { folder, run } = setUp();
  await expect(run('out', {}, cancellingAt(0.6))).rejects.toThrow(CancelledError);
  const lengths = chainsIn(join(folder, 'out')).map(({ length }) => length);
  expect(lengths.every((length) => length > 200 && length < 500)).toBe(true);
  const inputs: { state?: { iteration: number } }[] = [];
  await run(
    'out',
    {},
    {
      async compute(block, input) {
        inputs.push(input!);
        return block(input, inlineJob());
      },
    },
  );
  expect(inputs.slice(0, 2).map(({ state }) => state?.iteration)).toEqual(lengths);
});

test("on the pool, the samples are the same, and another model's run is never taken up", async () => {
  const { folder, model, given, run } = setUp();
  await expect(run('out', {}, cancellingAt(0.6))).rejects.toThrow(CancelledError);
  const before = readFileSync(join(folder, 'out', 'samples', 'chain-0.npy'));
  writeFileSync(model, modelWith('{ normal: [1.2, 0.21] }'));
  const runner = new Runner({ threads: 2 });
  onTestFinished(() => runner.close());
  await expect(runner.run('fit', given('out'))).rejects.toThrow(
    'an unfinished fit with another model',
  );
  expect(readFileSync(join(folder, 'out', 'samples', 'chain-0.npy'))).toEqual(before);
  const { result } = await runner.run('fit', given('out'), { overwrite: true });
  const inline = await run('inline');
  expect(result).toEqual({ ...inline, output: join(folder, 'out') });
  expect(readdirSync(join(folder, 'out')).sort()).toEqual(
    [...inline.files, 'samples', 'summary.json'].sort(),
  );
  await expect(runner.run('fit', given('out'))).rejects.toThrow('already exists');
});

test('a model with nothing to fit leaves no folder', async () => {
  const { folder, model, run } = setUp();
  writeFileSync(model, modelWith('{ fixed: 1 }'));
  await expect(run('out')).rejects.toThrow('nothing to fit');
  expect(existsSync(join(folder, 'out'))).toBe(false);
});
