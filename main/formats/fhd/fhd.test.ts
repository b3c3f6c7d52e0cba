import { copyFileSync, cpSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { pickSamples } from '../../science/visibilities/view.ts';
import {
  expectDigest,
  expectPeerVisibilities,
  expectSameVisibilities,
} from '../../testing/digest.ts';
import { hasRealData, realData, scratchFolder } from '../../testing/folders.ts';
import { probeFile } from '../files/access.ts';
import { expectOnlyInputErrors } from '../../testing/damage.ts';
import peer from './fixtures/pyuvdata.json' with { type: 'json' };
import { fhdGainReader } from './gains.ts';
import { fhdReader, openFhd } from './read.ts';
import { phasedNoise, writeFhdRun } from './testing/run.ts';

const visibilityRun = (...parts: string[]) => realData('fhd', 'fhd_vis_data', ...parts);
const gainRun = (...parts: string[]) => realData('fhd', 'fhd_cal_data', ...parts);

function readWhole(paths: string[]) {
  const dataset = openFhd(paths);
  try {
    dataset.read();
  } finally {
    dataset.close();
  }
}

describe.skipIf(!hasRealData)("FHD's own files", () => {
  test.each([
    ['data', [], {}],
    ['data', ['vis_data'], {}],
    ['data', ['metadata', '1061316296_settings.txt'], {}],
    ['model', ['vis_data', '1061316296_flags.sav'], { model: true }],
  ] as const)("the %s, from %j, are pyuvdata's", (name, parts, options) => {
    const path = visibilityRun(...parts);
    expect(fhdReader.recognises(probeFile(path))).toBe(true);
    expect(fhdGainReader.recognises(probeFile(path))).toBe(false);
    const dataset = openFhd([path], options);
    expectPeerVisibilities(dataset, peer[name]);
    const { rows, telescope, phaseCentres, history } = dataset.metadata;
    expectDigest(rows.apparentRa, peer[name].apparentRa, 1e-7);
    expect(telescope.antennas.slice(0, 3).map((antenna) => antenna.name)).toEqual(peer[name].names);
    telescope.site.itrf.forEach((metres, axis) =>
      expect(metres).toBeCloseTo(peer[name].site[axis], 3),
    );
    expect(phaseCentres).toMatchObject([{ name: 'EoR 0 Field', frame: 'fk5' }]);
    expect(history).toMatch(/^FHD history\nCalling program EOR_FIRSTPASS[^#]*March2016_small$/);
    dataset.close();
  });

  test("without a layout, the MWA's published positions are used, as pyuvdata uses them", () => {
    const run = scratchFolder();
    for (const name of readdirSync(visibilityRun('vis_data'))) {
      copyFileSync(visibilityRun('vis_data', name), join(run, name));
    }
    const params = '1061316296_params.sav';
    copyFileSync(visibilityRun('metadata', params), join(run, params));
    const warnings: string[] = [];
    const dataset = openFhd([run], { warn: (message) => warnings.push(message) });
    expectPeerVisibilities(dataset, peer.noLayout);
    expect(warnings.join()).toMatch(/published antenna positions.*history is empty/);
    dataset.close();
  });

  test('naming a model file reads that polarization of the model', () => {
    const named = openFhd([visibilityRun('vis_data', '1061316296_vis_model_YY.sav')]);
    const model = pickSamples(openFhd([visibilityRun()], { model: true }), {
      polarizations: Int32Array.of(1),
    });
    expectSameVisibilities(named, model);
    named.close();
    model.close();
  });

  test.each(['raw', 'fitted'] as const)("the %s gains are pyuvdata's", (name) => {
    const expected = peer[name];
    const gains = fhdGainReader.open([gainRun('calibration', '1061316296_cal.sav')], {
      fitted: name === 'fitted',
    });
    const { values, flags, quality } = gains.read();
    const { metadata } = gains;
    expectDigest(values, expected.gains, 1e-12);
    expectDigest(flags, expected.flags, 0);
    expectDigest(quality!, expected.quality, 1e-15);
    expectDigest(metadata.channels.frequency, expected.frequency, 0);
    expectDigest(
      metadata.telescope.antennas.flatMap(({ position }) => position),
      expected.antennaPositions,
      1e-6,
    );
    expect([...metadata.antennas]).toEqual(expected.antennas);
    expect([...metadata.times.rangeJd!]).toEqual(expected.timeRange);
    expected.lstRange.forEach((lst, end) =>
      expect(metadata.times.lstRange![end]).toBeCloseTo(lst, 7),
    );
    expect(metadata.referenceAntennaName).toBe(expected.referenceAntenna);
    expect(metadata.keywords).toEqual(expected.keywords);
    const { catalogue: skyCatalogue, diffuseModel, observer } = expected;
    expect(metadata.provenance).toMatchObject({ skyCatalogue, diffuseModel, observer });
  });

  test('a run with only gains is taken as gains', () => {
    for (const path of [gainRun(), gainRun('metadata', '1061316296_obs.sav')]) {
      expect([
        fhdGainReader.recognises(probeFile(path)),
        fhdReader.recognises(probeFile(path)),
      ]).toEqual([true, false]);
    }
  });

  test('damaged gains give a message or gains, and never a crash', () => {
    const run = scratchFolder();
    for (const folder of ['calibration', 'metadata']) {
      for (const name of readdirSync(gainRun(folder)))
        writeFileSync(join(run, name), readFileSync(gainRun(folder, name)));
    }
    const files = readdirSync(run).map((name) => join(run, name));
    expectOnlyInputErrors(files, () => fhdGainReader.open([run]).read());
  });
});

test('any selection of a run is read back, compressed or not', () => {
  const anyRun = fc.record({
    seed: fc.nat(),
    timeCount: fc.integer({ min: 1, max: 3 }),
    channelCount: fc.integer({ min: 1, max: 6 }),
    precision: fc.constantFrom('single' as const, 'double' as const),
  });
  const anyIndices = fc.array(fc.nat(), { minLength: 1, maxLength: 12 });
  fc.assert(
    fc.property(anyRun, fc.boolean(), anyIndices, (options, compressed, picks) => {
      const original = phasedNoise(options);
      const run = scratchFolder();
      writeFhdRun(original, run, 'night', { compressed });
      const dataset = openFhd([run]);
      expectSameVisibilities(dataset, original, { data: 0 });
      const within = (length: number) => Int32Array.from(picks, (pick) => pick % length);
      const request = {
        rows: within(10 * options.timeCount),
        channels: within(options.channelCount),
        polarizations: within(4),
      };
      expect(dataset.read(request)).toEqual(original.read(request));
      dataset.close();
    }),
    { numRuns: 20 },
  );
});

test('several observations in one folder are told apart', () => {
  const run = scratchFolder();
  const originals = [phasedNoise({ seed: 1 }), phasedNoise({ seed: 2 })];
  const files = ['night_1', 'night_1_b'].map((name, index) =>
    writeFhdRun(originals[index], run, name),
  );
  expect(() => openFhd([run])).toThrow('expected one observation, found night_1_b, night_1');
  const everyFile = files.flatMap((paths) => Object.values(paths));
  for (const groups of [fhdReader.group!([run]).reverse(), fhdReader.group!(everyFile)]) {
    expect(groups).toHaveLength(2);
    groups.forEach((group, index) => expectSameVisibilities(openFhd(group), originals[index]));
  }
  expectSameVisibilities(openFhd([run], { observation: 'night_1_b' }), originals[1]);
});

test.each([
  ['flags', 'night_flags.sav, which holds the flags'],
  ['params', 'night_params.sav, which holds the uvw'],
  ['layout', "night_layout.sav, which holds the antennas' positions"],
])('a run without its %s file is refused', (part, message) => {
  const run = scratchFolder();
  rmSync(writeFhdRun(phasedNoise(), run, 'night')[part]);
  expect(() => openFhd([run])).toThrow(message);
});

test('mislabelled, renamed and mismatched files are refused', () => {
  const [run, other] = [scratchFolder(), scratchFolder()];
  const files = writeFhdRun(phasedNoise(), run, 'night');
  const longer = writeFhdRun(phasedNoise({ timeCount: 4 }), other, 'night');
  expect(() => openFhd([run], { model: true })).toThrow('expected model visibilities');
  cpSync(files.vis_XX, join(other, 'renamed.sav'));
  expect(() => openFhd([join(other, 'renamed.sav')])).toThrow('named as FHD names them');
  copyFileSync(longer.flags, files.flags);
  expect(() => openFhd([run])).toThrow('vis_weights[0]: expected 150 values, found 5 × 40');
  copyFileSync(files.layout, files.params);
  expect(() => openFhd([run])).toThrow('expected a value for params, found layout');
});

test.each([false, true])(
  'a damaged run gives a message or data, and never a crash (compressed: %s)',
  (compressed) => {
    const run = scratchFolder();
    const files = writeFhdRun(
      phasedNoise({ polarizations: ['xx'], channelCount: 2 }),
      run,
      'night',
      { compressed },
    );
    expectOnlyInputErrors(Object.values(files), () => readWhole([run]));
  },
);
