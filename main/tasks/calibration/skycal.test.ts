import { readdirSync, writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { earthOrientation } from '../../formats/iers/table.ts';
import { openVisibilities } from '../../formats/visibility-formats.ts';
import { range } from '../../science/numerics/indices.ts';
import { seededRandom } from '../../science/numerics/random.ts';
import { conjugateBaselines } from '../../science/visibilities/conjugate.ts';
import type { VisibilityDataset } from '../../science/visibilities/dataset.ts';
import { phaseTo, zenithAt } from '../../science/visibilities/phase.ts';
import type { Polarization } from '../../science/visibilities/polarization.ts';
import { selectVisibilities } from '../../science/visibilities/select.ts';
import { changeSamples } from '../../science/visibilities/view.ts';
import applyCal from '../apply-cal.task.ts';
import skycal from '../skycal.task.ts';
import twin from '../twin.task.ts';
import {
  band,
  BEFORE_WRAP_JD,
  errorsOf,
  greatest,
  mean,
  observed,
  readGains,
  readVisibilities,
  scattered,
  type Scene,
  skyOn,
  workbench,
} from './testing/scene.ts';

const polarizations: Polarization[] = ['xx', 'xy', 'yx', 'yy'];

function setUp(scene: Partial<Scene> = {}, corruptions = {}) {
  const bench = workbench();
  const sky = skyOn({ places: scattered(10), ...scene });
  const { raw, truth } = observed(sky, corruptions);
  async function solve(
    options = {},
    changes: { raw?: VisibilityDataset; model?: VisibilityDataset } = {},
    job = {},
  ) {
    const inputs = [bench.visibilities('raw.uvh5', changes.raw ?? raw)];
    const model = [bench.visibilities('model.uvh5', changes.model ?? sky)];
    const result = await bench.run(
      skycal,
      { inputs, model, output: bench.path('sky.calfits'), ...options },
      job,
    );
    const found = readGains(result.output);
    const errors = () =>
      errorsOf(found, truth.read(), result.referenceAntenna, result.jones === 'full');
    /** Of the calibrated data from the sky. */
    async function residual() {
      const output = bench.path('calibrated.uvh5');
      await bench.run(applyCal, { inputs, gains: [result.output], output });
      const [{ data }, expected] = [readVisibilities(output), sky.read().data];
      return greatest(
        data.map((value, at) => Math.abs(value - expected[at]) / (25 + Math.abs(expected[at]))),
      );
    }
    return { result, found, errors, residual };
  }
  return { ...bench, sky, raw, truth, solve };
}

/** Changes the cross-correlations' samples of some rows. */
function damaged(
  raw: VisibilityDataset,
  change: (antennas: number[], channel: number, length: number) => number | undefined,
) {
  const { antenna1, antenna2, uvw } = raw.metadata.rows;
  return changeSamples(raw, raw.metadata, ({ data, channelCount }, { rows }) => {
    for (let at = 0; at < data.length; at++) {
      const row = rows[Math.floor(at / 4 / channelCount)];
      if (antenna1[row] === antenna2[row]) continue;
      data[at] =
        change(
          [antenna1[row], antenna2[row]],
          (at >> 2) % channelCount,
          Math.hypot(uvw[3 * row], uvw[3 * row + 1]),
        ) ?? data[at];
    }
  });
}

test('diagonal gains come back, with long delays, rotated feeds and drifts, however the work is split', async () => {
  const { solve, path } = setUp({}, { driftPhaseDeg: 30, driftSeconds: 20 });
  const { result, errors, found } = await solve({ referenceAntenna: 7 });
  expect(result).toMatchObject({ referenceAntenna: 7, flaggedFraction: 0 });
  expect(greatest(errors())).toBeLessThan(1e-7);
  expect(
    (await solve({ referenceAntenna: 7 }, {}, { memoryBytes: 5e4, threads: 3 })).found.values,
  ).toEqual(found.values);
  expect(readdirSync(path('')).sort()).toEqual(['model.uvh5', 'raw.uvh5', 'sky.calfits']);
});

test.each([0.3, 0.02])(
  'full Jones matrices come back from a sky %d polarized, with the model reversed',
  async (polarized) => {
    const { solve, sky } = setUp({ polarizations, polarized }, { leakage: 0.1 });
    const { result, errors } = await solve(
      { jones: 'full' },
      { model: conjugateBaselines(sky, 'u>0') },
    );
    expect(result.polarizations[0]).toMatchObject({ unconvergedCount: 0, freedoms: { phase: 16 } });
    expect(result.flaggedFraction).toBe(0);
    expect(greatest(errors())).toBeLessThan(1e-6);
  },
);

test('an unpolarized sky leaves a unitary free, which makes the reference Hermitian', async () => {
  const { solve } = setUp({ polarizations }, { leakage: 0.1 });
  const { result, found, residual } = await solve({ jones: 'full', referenceAntenna: 0 });
  expect(result.polarizations[0].freedoms).toEqual({ unitary: 16 });
  const [xx, xxi, yy, yyi, xy, xyi, yx, yxi] = found.values;
  expect(Math.min(xx, yy)).toBeGreaterThan(0);
  expect(greatest([xxi, yyi, xy - yx, xyi + yxi].map(Math.abs))).toBeLessThan(1e-12);
  // The receivers' power in the autocorrelations is unpolarized too.
  expect(await residual()).toBeLessThan(1e-7);
  expect(await (await solve()).residual()).toBeGreaterThan(0.01);
});

test.each(['diagonal', 'full'])(
  'χ² per degree of freedom is 1 for %s gains in noise',
  async (jones) => {
    const { solve } = setUp(
      { polarizations, polarized: 0.3, frequencies: band(48), timeCount: 4 },
      { noiseFromAutos: true },
    );
    const { result, found } = await solve({ jones });
    expect(result.weights).toBe('autos');
    expect(
      Math.abs(mean(result.polarizations.map(({ chiSquared }) => chiSquared ?? NaN)) - 1),
    ).toBeLessThan(0.03);
    expect(Math.abs(mean(found.totalQuality ?? []) - 1)).toBeLessThan(0.03);
  },
);

test('a solution over 4 times and 4 channels has a quarter of the noise', async () => {
  const flat = { noiseFromAutos: true, delayRmsNs: 0, bandpassRipple: 0 };
  const { solve, truth } = setUp({ frequencies: band(32), timeCount: 8 }, flat);
  const fine = await solve({ referenceAntenna: 0 });
  const { found, result } = await solve({
    referenceAntenna: 0,
    intervalSeconds: 40,
    intervalChannels: 4,
  });
  expect(result).toMatchObject({
    channelIntervalCount: 8,
    times: [{ seconds: expect.closeTo(40, 2) }, {}],
  });
  const gain = mean(fine.errors()) / mean(errorsOf(found, truth.read({ times: range(0, 2) }), 0));
  expect(gain).toBeGreaterThan(3.4);
  expect(gain).toBeLessThan(4.8);
});

test.each([0, 30])(
  'intervals of %d s apply to every integration, a short last one too',
  async (intervalSeconds) => {
    const { residual } = await setUp({ timeCount: 7 }).solve({ intervalSeconds });
    expect(await residual()).toBeLessThan(1e-7);
  },
);

test('cuts in length keep out baselines that the model is wrong on', async () => {
  const { solve, raw } = setUp({ places: scattered(14) });
  const changes = {
    raw: damaged(raw, (_, __, length) => (length < 40 || length > 200 ? 20 : undefined)),
  };
  expect(greatest((await solve({}, changes)).errors())).toBeGreaterThan(0.05);
  for (const cuts of [
    { minBaseline: 40, maxBaseline: 200 },
    { minWavelengths: 21, maxWavelengths: 100 },
  ]) {
    expect(greatest((await solve(cuts, changes)).errors())).toBeLessThan(1e-7);
  }
  await expect(solve({ minBaseline: 5000 })).rejects.toThrow('no cross-correlation from 5000');
});

test('phased data take a drifting model, and drifting data a phased one', async () => {
  const { solve, raw, sky } = setUp();
  const field = zenithAt(sky.metadata.telescope.site, BEFORE_WRAP_JD + 0.01, earthOrientation());
  const phased = (dataset: VisibilityDataset) => phaseTo(dataset, field, earthOrientation());
  for (const changes of [{ raw: phased(raw) }, { model: phased(sky) }]) {
    expect(greatest((await solve({}, changes)).errors())).toBeLessThan(1e-7);
  }
});

test('a sky model is simulated as twin does', async () => {
  const { run, visibilities, path, sky } = setUp();
  const catalogue = path('sky.txt');
  writeFileSync(
    catalogue,
    'SOURCE_ID\tRA_ICRS [deg]\tDec_ICRS [deg]\tFlux [Jy]\nA\t1\t-30\t5\nB\t357\t-33\t2\n',
  );
  await run(twin, {
    inputs: [visibilities('rows.uvh5', sky)],
    sky: catalogue,
    output: path('twin.uvh5'),
    precision: 'double',
  });
  const simulated = openVisibilities(path('twin.uvh5'));
  const { raw, truth } = observed(simulated);
  const inputs = [visibilities('raw.uvh5', raw)];
  simulated.close();
  const result = await run(skycal, { inputs, model: [catalogue], output: path('sky.calh5') });
  expect(result).toMatchObject({ modelFiles: [catalogue], flaggedFraction: 0 });
  expect(
    greatest(errorsOf(readGains(result.output), truth.read(), result.referenceAntenna)),
  ).toBeLessThan(1e-7);
});

test('an antenna with only noise is flagged, and refused as the reference', async () => {
  const { solve, raw } = setUp({}, { noiseFromAutos: true });
  const random = seededRandom(1);
  const changes = {
    raw: damaged(raw, (antennas) => (antennas.includes(3) ? 0.4 * random.normal() : undefined)),
  };
  const { result } = await solve({}, changes);
  expect(result.polarizations[0].antennas.map(({ solvedFraction }) => solvedFraction)).toEqual([
    1, 1, 1, 0, 1, 1, 1, 1, 1, 1,
  ]);
  await expect(solve({ referenceAntenna: 3 }, changes)).rejects.toThrow(
    /raw.uvh5: the reference antenna 3 is dead/,
  );
});

test('a channel that cannot be solved is flagged, and nothing is NaN', async () => {
  const { solve, raw } = setUp();
  const changes = {
    // In channel 2 only odd antennas meet even ones, so either half could be scaled up.
    raw: damaged(
      raw,
      ([a, b], channel) =>
        [NaN, 0, (a + b) % 2 ? undefined : NaN, a === 0 ? 0 : undefined][channel],
    ),
  };
  const { result, found } = await solve({ referenceAntenna: 0 }, changes);
  expect(result.flaggedFraction).toBeCloseTo(3.1 / 8, 12);
  expect(result.referenceSubstitutions).toBe(4);
  expect(
    [...found.values, ...(found.quality ?? []), ...(found.totalQuality ?? [])].every(
      Number.isFinite,
    ),
  ).toBe(true);
});

test('solutions that have not converged are counted and flagged', async () => {
  const { result } = await setUp().solve({ maxIterations: 1 });
  expect(result.polarizations[0].unconvergedCount).toBe(16);
  expect(result.flaggedFraction).toBe(1);
});

test('data that cannot be solved are refused with the reason', async () => {
  const { solve, raw } = setUp();
  await expect(solve({ jones: 'full' })).rejects.toThrow(
    'need all four correlations, and the data have xx, yy',
  );
  await expect(solve({}, { raw: selectVisibilities(raw, { antennas: [0, 1] }) })).rejects.toThrow(
    '3 antennas or more',
  );
  await expect(
    solve({}, { model: skyOn({ places: scattered(10), startJd: 2459113 }) }),
  ).rejects.toThrow('does not overlap the data in LST');
});
