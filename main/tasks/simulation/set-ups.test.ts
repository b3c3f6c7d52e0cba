import { readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { openGains } from '../../formats/gain-formats.ts';
import { readObsparam } from '../../formats/pyuvsim/obsparam.ts';
import { openVisibilities } from '../../formats/visibility-formats.ts';
import { withGains } from '../../science/gains/apply.ts';
import { toBasis } from '../../science/visibilities/stokes.ts';
import { expectSameVisibilities } from '../../testing/digest.ts';
import { hasRealData, realData, scratchFolder } from '../../testing/folders.ts';
import corrupt from '../corrupt.task.ts';
import obsparam from '../obsparam.task.ts';
import simulate from '../simulate.task.ts';
import { fixture, writeCase } from './testing/cases.ts';
import { jobHere, simulateHere } from './testing/run.ts';

function open(paths: string | string[]) {
  const dataset = openVisibilities(paths, { keepFlaggedTiles: false });
  onTestFinished(() => dataset.close());
  return dataset;
}

// The fixture is made by scripts/peers/observations.py.
test.each(Object.entries(fixture('rows.json') as Record<string, Record<string, number[]>>))(
  "%s gives pyuvsim's rows",
  async (changes, expected) => {
    const { dataset } = await simulateHere(
      writeCase(JSON.parse(changes) as Record<string, unknown>),
      'single',
    );
    const { antenna1, antenna2, timeJd } = dataset.metadata.rows;
    expect([[...antenna1], [...antenna2]]).toEqual([expected.antenna1, expected.antenna2]);
    timeJd.forEach((jd, row) => expect(jd).toBeCloseTo(expected.timeJd[row], 8));
    expect(dataset.read().flags).not.toContain(1);
  },
);

test.each(['uvfits', 'uv'])(
  'a simulation is streamed to .%s, with nothing left beside it',
  async (extension) => {
    const setUp = writeCase({ phase_centre: { ra_deg: 110, dec_deg: -30 } });
    const folder = scratchFolder();
    const output = join(folder, `out.${extension}`);
    await simulate.run(simulate.parameters.parse({ obsparam: setUp, output }), jobHere().job);
    const { data } = (await simulateHere(setUp, 'single')).dataset.read();
    expect(
      open(output)
        .read()
        .data.map((value) => value + 0),
    ).toEqual(data.map((value) => value + 0));
    expect(readdirSync(folder)).toEqual([`out.${extension}`]);
  },
);

test('the profile accounts for each stage', async () => {
  const { profile } = (await simulateHere(writeCase(), 'single', {}, { profile: true })).result;
  for (const seconds of Object.values(profile?.threadSeconds ?? { none: 0 }))
    expect(seconds).toBeGreaterThan(0);
});

describe('corruptions', () => {
  test.each(['calfits', 'calh5'])(
    'of an obsparam are undone by the gains saved as %s',
    async (extension) => {
      const path = join(scratchFolder(), `true.${extension}`);
      const corruptions = {
        seed: 4,
        delay_rms_ns: 200,
        leakage: 0.1,
        rotated_feeds: ['7x', 3],
        drift_amplitude: 0.2,
        true_gains: path,
      };
      const raw = await simulateHere(writeCase({ corruptions }), 'double');
      const gains = openGains(path);
      onTestFinished(() => gains.close());
      expect([raw.warnings, raw.dataset.metadata.units]).toEqual([[], 'uncalib']);
      expectSameVisibilities(
        withGains(raw.dataset, gains),
        (await simulateHere(writeCase(), 'double')).dataset,
        { data: 1e-12 },
      );
    },
  );

  test('of the command are those of the obsparam', async () => {
    const clean = await simulateHere(writeCase(), 'double');
    const output = join(scratchFolder(), 'raw.uvh5');
    const flags = { inputs: [clean.result.output], output, seed: 2, sefd: 100, rotatedFeeds: '7Y' };
    await corrupt.run(corrupt.parameters.parse(flags), jobHere().job);
    const corruptions = { seed: 2, sefd: 100, rotated_feeds: '7y' };
    expectSameVisibilities(
      open(output),
      (await simulateHere(writeCase({ corruptions }), 'double')).dataset,
      { data: 0 },
    );
  });

  test.each([
    [{ leakage: 7 }, /line \d+, corruptions.leakage: expected number to be <=1, found 7/],
    [{ sefd: 1, system_temperature: 1 }, /expected sefd or system_temperature, found both/],
    [
      { drift_seconds: 9 },
      /drift_seconds has no effect without drift_amplitude or drift_phase_deg/,
    ],
    [{ rotated_feeds: 'west' }, /expected antennas or feeds, such as 3,12x, found west/],
  ])('%j are refused', (corruptions, message) => {
    expect(() => readObsparam(writeCase({ corruptions }))).toThrow(message);
  });
});

test('the obsparam written for a dataset simulates it again', async () => {
  const changes = {
    beams: ['{ type: airy, diameter: 3, x_orientation: north }'],
    telescope: {
      array_layout: 'layout.csv',
      telescope_config_name: 'telescope.yaml',
      antenna_diameters: 3,
    },
    select: { bls: '[(300, 7), (3, 3), (3, 301)]' },
    tracking: { ra_deg: 130, dec_deg: -10, mount: 'equatorial' },
  };
  const original = writeCase(changes);
  const { dataset, result } = await simulateHere(original, 'double');
  const given = {
    inputs: [result.output],
    output: join(scratchFolder(), 'set-up'),
    sky: join(original, '..', 'catalogue.txt'),
  };
  const written = await obsparam.run(given, jobHere().job);
  expectSameVisibilities((await simulateHere(written.obsparam, 'double')).dataset, dataset, {
    data: 1e-8,
  });
});

describe.skipIf(!hasRealData)('a metafits', () => {
  const small = { timeCount: 1, tileModel: 'mwa-analytic' } as const;

  test.each([
    ['1131733552', '20151116182537_mini_gpubox01_00'],
    ['1320409688', '20211108122750_mini_ch137_000'],
  ])("of %s gives the correlator's baselines and channels", async (id, name) => {
    const metafits = realData('mwa', `${id}.metafits`);
    const raw = open([metafits, realData('mwa', `${id}_${name}.fits`)]).metadata;
    const coarseChannels = [Math.round(raw.channels.frequency[0] / 1.28e6 + 0.1)];
    const options = { ...small, coarseChannels, wholeTiles: true };
    const { channels, rows, phaseCentres } = (await simulateHere(metafits, 'single', {}, options))
      .dataset.metadata;
    expect(channels.frequency[0]).toBe(raw.channels.frequency[0]);
    expect(rows.antenna2).toEqual(raw.rows.antenna2.subarray(0, rows.antenna2.length));
    expect(Math.abs(rows.timeJd[0] - raw.rows.timeJd[0]) * 86400).toBeLessThan(10);
    expect(phaseCentres).toMatchObject([{ kind: 'sidereal', frame: 'fk5' }]);
  });

  test.each([
    ['analytic', small],
    ['embedded-element', { timeCount: 1, coefficients: realData('beams', 'mwa_full_EE_test.h5') }],
  ])("gives the IAU's polarization through the %s tile", async (_, model) => {
    // A degree north-east of the zenith, where the tiles point.
    const sky = join(scratchFolder(), 'sky.osm');
    writeFileSync(sky, '89.2 -26 10 3 2 1\n');
    const options = {
      ...model,
      sky,
      channelWidth: 1.28e6,
      coarseChannels: [117],
      wholeTiles: true,
    };
    const { dataset } = await simulateHere(
      realData('mwa', '1131733552.metafits'),
      'single',
      {},
      options,
    );
    const { data } = toBasis(dataset, 'stokes').read({ rows: Int32Array.of(0) });
    [3, 2, 1].forEach((flux, at) => expect((10 * data[2 * at + 2]) / data[0]).toBeCloseTo(flux, 1));
  });

  test('gives tiles with dead dipoles less power', async () => {
    const powers = async (wholeTiles: boolean) => {
      const options = { ...small, channelWidth: 1.28e6, coarseChannels: [140], wholeTiles };
      const { dataset } = await simulateHere(
        realData('mwa', '1131733552.metafits'),
        'single',
        {},
        options,
      );
      const [{ antenna1, antenna2 }, { data }] = [dataset.metadata.rows, dataset.read()];
      return [...antenna1.keys()]
        .filter((row) => antenna1[row] === antenna2[row])
        .map((row) => data[8 * row]);
    };
    const [whole, worn] = [await powers(true), await powers(false)];
    expect(new Set(whole.map((power) => power.toPrecision(4))).size).toBe(1);
    expect(Math.min(...worn) / whole[0]).toBeLessThan(0.97);
  });
});

test('options for a metafits are refused beside an obsparam', async () => {
  await expect(simulateHere(writeCase(), 'single', {}, { timeCount: 3 })).rejects.toThrow(
    '--time-count is for a metafits',
  );
});
