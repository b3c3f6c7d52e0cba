import { describe, expect, test } from 'vitest';
import { SIDEREAL_RATE } from '../../science/calibration/model/times.ts';
import { SECONDS_PER_DAY, TURN } from '../../science/constants.ts';
import { type GainDataset, gainsFromBlock } from '../../science/gains/dataset.ts';
import { indicesWhere, range } from '../../science/numerics/indices.ts';
import { seededRandom } from '../../science/numerics/random.ts';
import { conjugateBaselines } from '../../science/visibilities/conjugate.ts';
import type { VisibilityDataset } from '../../science/visibilities/dataset.ts';
import { turnFringes } from '../../science/visibilities/fringes.ts';
import { redundantGroupsOfData } from '../../science/visibilities/redundancy/groups.ts';
import { selectVisibilities } from '../../science/visibilities/select.ts';
import { changeSamples, pickSamples } from '../../science/visibilities/view.ts';
import abscal from '../abscal.task.ts';
import redcal from '../redcal.task.ts';
import {
  band,
  BEFORE_WRAP_JD,
  errorsOf,
  greatest,
  hexagon,
  mean,
  observed,
  readGains,
  scaled,
  scattered,
  type Scene,
  skyOn,
  workbench,
} from './testing/scene.ts';

const SIDEREAL_DAY = TURN / SIDEREAL_RATE / SECONDS_PER_DAY;

/** The truth as redundancy might leave it: 7 ns/m of delay eastwards, −4 northwards, and more. */
function degenerate(truth: GainDataset, { places }: Scene) {
  const { frequency } = truth.metadata.channels;
  return scaled(truth, (antenna, channel, time, term) => {
    const [east, north] = places[antenna];
    const turns = frequency[channel] * 1e-9 * (7 * east - 4 * north);
    return [0.5, TURN * turns + 0.3 * time * east + term * north + channel];
  });
}

function setUp(scene: Scene, corruptions = {}) {
  const bench = workbench();
  const sky = skyOn(scene);
  const { raw, truth } = observed(sky, corruptions);
  async function solve(
    changes: { raw?: VisibilityDataset; models?: VisibilityDataset[]; gains?: GainDataset } = {},
    options = {},
  ) {
    const result = await bench.run(abscal, {
      inputs: [bench.visibilities('raw.uvh5', changes.raw ?? raw)],
      gains: [bench.gains('omni.calfits', changes.gains ?? degenerate(truth, scene))],
      model: (changes.models ?? [sky]).map((model, at) =>
        bench.visibilities(`model${at}.uvh5`, model),
      ),
      output: bench.path('abs.calfits'),
      ...options,
    });
    const found = readGains(result.output);
    const errors = errorsOf(
      found,
      truth.read(),
      truth.metadata.antennas.indexOf(result.referenceAntenna),
    );
    return {
      result,
      found,
      errors,
      statuses: result.polarizations[0].integrations.map(({ status }) => status),
    };
  }
  return { ...bench, sky, raw, truth, solve };
}

const rowsAt = ({ metadata: { rows } }: VisibilityDataset, keep: (time: number) => boolean) =>
  indicesWhere(rows.timeJd.length, (row) =>
    keep(Math.round(((rows.timeJd[row] - rows.timeJd[0]) * SECONDS_PER_DAY) / 10)),
  );

test('redcal and then abscal give back the true gains, with long delays and rotated feeds', async () => {
  const { sky, raw, truth, run, visibilities, path } = setUp({
    places: hexagon(3),
    frequencies: band(32),
  });
  const inputs = [visibilities('raw.uvh5', raw)];
  await run(redcal, { inputs, output: path('omni.calfits') });
  const model = [visibilities('model.uvh5', sky)];
  const result = await run(abscal, {
    inputs,
    gains: [path('omni.calfits')],
    model,
    output: path('abs.calfits'),
  });
  expect(result).toMatchObject({ referenceAntenna: 9, flaggedFraction: 0 });
  const found = readGains(result.output);
  expect(greatest(errorsOf(found, truth.read(), 9))).toBeLessThan(1e-6);
  expect(found.metadata).toMatchObject({
    scale: 'Jy',
    polarizationConvention: 'sum',
    referenceAntennaName: 'A9',
  });
});

test('the delay slope and the amplitude that it took out are reported', async () => {
  const { result, errors } = await setUp({ places: hexagon(2), frequencies: band(32) }).solve();
  expect(greatest(errors)).toBeLessThan(1e-9);
  expect(result.polarizations[1].degeneracies).toBe(4);
  expect(result.polarizations[1].integrations[1]).toMatchObject({
    amplitude: 2,
    delaySlopeNsPerMetre: [expect.closeTo(-7, 1), expect.closeTo(4, 1)],
  });
});

test('a slope that jumps from channel to channel is found all the same', async () => {
  const places = hexagon(3);
  const { truth, solve } = setUp({ places });
  const gains = scaled(truth, (antenna, channel) => {
    const random = seededRandom(channel);
    return [1, random.normal() * places[antenna][0] + random.normal() * places[antenna][1]];
  });
  expect(greatest((await solve({ gains })).errors)).toBeLessThan(1e-9);
});

test('gains are changed only within the degenerate subspace', async () => {
  const { truth, solve } = setUp({ places: hexagon(2) });
  const gains = scaled(truth, (antenna) => [antenna === 0 ? 1.3 : 1, 0]);
  const [{ values }, given] = [(await solve({ gains })).found, gains.read().values];
  const ratio = (antenna: number) =>
    Math.hypot(...values.slice(64 * antenna, 64 * antenna + 2)) /
    Math.hypot(...given.slice(64 * antenna, 64 * antenna + 2));
  for (const antenna of range(1, 7)) expect(ratio(antenna)).toBeCloseTo(ratio(0), 12);
});

test('noise as strong as the signal does not bias the amplitude, and χ² is 1', async () => {
  const { truth, solve } = setUp(
    { places: hexagon(3), timeCount: 4, frequencies: band(32) },
    { noiseFromAutos: true },
  );
  const quiet = await solve();
  expect(quiet.result.polarizations[0].chiSquared).toBeCloseTo(1, 1);
  const loud = setUp({ places: hexagon(3), timeCount: 4, frequencies: band(32) }, { sefd: 26000 });
  const { found, result } = await loud.solve({}, { weights: 'equal' });
  const { values } = truth.read();
  const powers = Array.from(
    range(0, 256),
    (_, at) =>
      (found.values[2 * at] ** 2 + found.values[2 * at + 1] ** 2) /
      (values[2 * at] ** 2 + values[2 * at + 1] ** 2),
  );
  // Each has an error of about 1 / (√2 SNR), or 6 %.
  expect(result.polarizations[0].integrations[0].snr).toBeLessThan(16);
  expect(Math.abs(mean(powers) - 1)).toBeLessThan(0.012);
});

describe('the model', () => {
  const scene = { places: hexagon(2), timeCount: 6 };

  test('of another night is rephased, across the wrap in LST and across its files', async () => {
    const narrow = { ...scene, spread: 0.002 };
    const { solve, sky } = setUp(narrow);
    const { lst } = sky.metadata.rows;
    expect(lst[0]).toBeGreaterThan(lst[lst.length - 1]);
    const later = (seconds: number, timeCount: number) =>
      skyOn({
        ...narrow,
        timeCount,
        startJd: BEFORE_WRAP_JD + 2 * SIDEREAL_DAY + seconds / SECONDS_PER_DAY,
      });
    const { result, errors } = await solve({ models: [later(34, 3), later(3600, 2), later(4, 3)] });
    expect(result.modelFiles.map((path) => path.slice(-11))).toEqual([
      'model0.uvh5',
      'model2.uvh5',
    ]);
    for (const { modelOffsetSeconds } of result.times)
      expect(modelOffsetSeconds).toBeCloseTo(-4, 1);
    expect(result.flaggedFraction).toBe(0);
    // Four seconds turn a 14.6 m baseline by 0.012 rad.
    expect(greatest(errors)).toBeLessThan(2e-4);
  });

  test.each<[string, (sky: VisibilityDataset) => VisibilityDataset[]]>([
    [
      'reversed baselines in another order',
      (sky) => [
        conjugateBaselines(
          pickSamples(sky, { rows: rowsAt(sky, () => true).reverse() }),
          'ant2<ant1',
        ),
      ],
    ],
    [
      'only unique baselines',
      (sky) => [
        selectVisibilities(sky, {
          baselines: redundantGroupsOfData(sky.metadata).map(({ baselines }) => baselines[0]),
        }),
      ],
    ],
    ['other antennas under the same numbers', () => [skyOn({ ...scene, places: hexagon(3) })]],
    [
      'a file for each polarization',
      (sky) => [1, 0].map((at) => pickSamples(sky, { polarizations: Int32Array.of(at) })),
    ],
    [
      'more channels, descending',
      () => [skyOn({ ...scene, frequencies: band(20, -2.5e5, 154e6) })],
    ],
  ])('may have %s', async (_, modelsOf) => {
    const { solve, sky } = setUp(scene);
    const { errors, result } = await solve({ models: modelsOf(sky) });
    expect(result.flaggedFraction).toBe(0);
    expect(greatest(errors)).toBeLessThan(1e-8);
  });

  test('is interpolated between its channels, and those beyond it are flagged', async () => {
    const { solve, warnings } = setUp(scene);
    const { errors, result } = await solve({
      models: [skyOn({ ...scene, frequencies: band(9, 4e5, 149.9e6) })],
    });
    expect(result.flaggedFraction).toBe(1 / 8);
    expect(greatest(errors)).toBeLessThan(1e-4);
    expect(warnings).toEqual([expect.stringContaining('interpolated')]);
  });

  test('that ends early leaves the later integrations flagged', async () => {
    const { statuses, found } = await setUp(scene).solve({
      models: [skyOn({ ...scene, timeCount: 3, startJd: BEFORE_WRAP_JD - 2e-5 })],
    });
    expect(statuses).toEqual(['solved', 'solved', 'solved', 'no model', 'no model', 'no model']);
    expect(mean(found.flags)).toBe(0.5);
  });

  test('that does not overlap in LST is refused, or flags everything', async () => {
    const { solve } = setUp(scene);
    const models = [skyOn({ ...scene, startJd: BEFORE_WRAP_JD + 0.125 })];
    await expect(solve({ models })).rejects.toThrow(
      /model0.uvh5: the model does not overlap the data in LST: its 1 file spans 3.0\d+ to 3.0\d+ h, and the data 23.99\d to 0.0\d+ h/,
    );
    expect((await solve({ models }, { flagUnmatched: true })).result.flaggedFraction).toBe(1);
  });

  test('of another band or without a polarization is refused', async () => {
    const { solve } = setUp(scene);
    await expect(
      solve({ models: [skyOn({ ...scene, frequencies: band(3, 1e6, 60e6) })] }),
    ).rejects.toThrow('covers 60 to 62 MHz, and the data 150 to 153.5 MHz');
    await expect(solve({ models: [skyOn({ ...scene, polarizations: ['xx'] })] })).rejects.toThrow(
      'the model has no yy',
    );
  });
});

test('the Sun flags integrations, whether it is up in the data or in the model', async () => {
  const day = { places: hexagon(2), startJd: BEFORE_WRAP_JD + 183 * SIDEREAL_DAY };
  const { solve, sky, warnings } = setUp(day);
  expect(await solve()).toMatchObject({ statuses: ['sun', 'sun'], result: { flaggedFraction: 1 } });
  expect(warnings[0]).toContain('--sun-above 90');
  expect((await solve({}, { sunAbove: 90 })).result.flaggedFraction).toBe(0);
  expect((await setUp({ places: hexagon(2) }).solve({ models: [sky] })).statuses).toEqual([
    'sun in model',
    'sun in model',
  ]);
});

test('failed integrations have wrong gains, which are left unflagged only on request', async () => {
  const { sky, raw, solve } = setUp(
    { places: hexagon(3), timeCount: 12 },
    { noiseFromAutos: true },
  );
  const at = (time: number) => new Set(rowsAt(sky, (own) => own === time));
  const [tilted, scrambled, lost] = [at(2), at(6), at(9)];
  const random = seededRandom(1);
  const { uvw, timeJd, antenna1, antenna2 } = sky.metadata.rows;
  // One model integration points elsewhere, which fits perfectly. Another is wrong on the long baselines.
  const paths = timeJd.map((_, row) => {
    if (scrambled.has(row))
      return Math.hypot(uvw[3 * row], uvw[3 * row + 1]) > 35
        ? Math.cos(uvw[3 * row]) * Math.sign(uvw[3 * row + 1])
        : 0;
    return tilted.has(row) ? 0.02 * uvw[3 * row] : 0;
  });
  const noisy = changeSamples(raw, raw.metadata, ({ data }, { rows }) => {
    rows.forEach((row, place) => {
      if (lost.has(row) && antenna1[row] !== antenna2[row])
        data.set(
          Array.from({ length: 32 }, () => random.normal()),
          32 * place,
        );
    });
  });
  const changes = { raw: noisy, models: [turnFringes(sky, paths)] };
  const [kept, flagged] = [await solve(changes, { keepFailed: true }), await solve(changes)];
  expect(greatest(kept.errors)).toBeGreaterThan(1);
  expect(greatest(flagged.errors)).toBeLessThan(0.1);
  expect(flagged.result.flaggedFraction).toBe(3 / 12);
  expect([2, 6, 9].map((time) => flagged.statuses[time])).toEqual([
    'phase jump',
    'misfit',
    'no signal',
  ]);
});

test('a channel that cannot be solved is flagged, and nothing is NaN', async () => {
  const { raw, solve } = setUp({ places: hexagon(2) });
  const { uvw } = raw.metadata.rows;
  const damaged = changeSamples(raw, raw.metadata, ({ data, flags }, { rows }) => {
    rows.forEach((row, place) => {
      data.fill(NaN, 32 * place, 32 * place + 4).fill(0, 32 * place + 4, 32 * place + 8);
      // East-west baselines alone say nothing of the slope northwards.
      if (Math.abs(uvw[3 * row + 1]) > 1) flags.fill(1, 16 * place + 4, 16 * place + 6);
    });
  });
  const { found, result, errors } = await solve({ raw: damaged });
  expect(result.flaggedFraction).toBe(3 / 8);
  expect(found.values.every(Number.isFinite)).toBe(true);
  expect(greatest(errors)).toBeLessThan(1e-8);
});

test('a dead reference antenna is refused, and never chosen', async () => {
  const { truth, solve } = setUp({ places: hexagon(3) });
  const block = truth.read();
  block.flags.fill(1, 9 * 32, 10 * 32);
  const gains = gainsFromBlock(truth.metadata, block);
  await expect(solve({ gains }, { referenceAntenna: 9 })).rejects.toThrow(
    /reference antenna 9 is dead: its x feed .* such as 4/,
  );
  await expect(solve({}, { referenceAntenna: 3, badAntennas: '3y' })).rejects.toThrow(
    'reference antenna 3 is dead: its y feed',
  );
  await expect(solve({}, { referenceAntenna: 53 })).rejects.toThrow('53 is not among the antennas');
  const { result, errors } = await solve({ gains });
  expect(result.polarizations[0].flaggedAntennas).toEqual([9]);
  expect(greatest(errors)).toBeLessThan(1e-8);
});

test('an array without redundancy is sent to skycal', async () => {
  await expect(setUp({ places: scattered(6) }).solve()).rejects.toThrow(
    /not redundant enough.*skycal/,
  );
});
