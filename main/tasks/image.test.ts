import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { ARCSECOND, DEGREE } from '../science/constants.ts';
import { peakOf } from '../science/imaging/clean.ts';
import { pixelToSky, skyToPixel } from '../science/imaging/wcs.ts';
import { datasetFromBlock } from '../science/visibilities/dataset.ts';
import { pointSource } from '../science/visibilities/testing/point-source.ts';
import { hasRealData, realData, scratchFolder } from '../testing/folders.ts';
import { driftScanMetadata } from '../testing/visibilities.ts';
import expected from './imaging/fixtures/wsclean.json' with { type: 'json' };
import {
  imaged,
  pointsAt,
  saved,
  type Settings,
  slantedMetadata,
  TEN_ANTENNAS,
} from './imaging/testing/imaging.ts';
import { jobHere } from './simulation/testing/run.ts';
import twin from './twin.task.ts';

const SETTINGS = { size: 128, cell: 200 };
const FIELD = { size: 128, cell: 200 * ARCSECOND };
const TWO = [
  [30, 90, 1],
  [80, 50, 0.4],
];

const twoSources = (options = {}) => pointsAt(slantedMetadata(options), FIELD, TWO);

function suggestion(message: string, flag: string) {
  return Number(new RegExp(`${flag} ([\\d.]*\\d)`).exec(message)?.[1]);
}

const refusal = (...words: Parameters<typeof imaged>) =>
  imaged(...words).then(
    () => '',
    (error: unknown) => String(error),
  );

test.each([
  ['sum', ['xx', 'yy'], 0.5],
  ['avg', ['rr', 'll', 'rl', 'lr'], 1],
  ['sum', ['yy'], 0.5],
  ['sum', ['pI'], 1],
] as const)(
  'a jansky reads one, where I is the %s of %s',
  async (convention, polarizations, each) => {
    const metadata = {
      ...slantedMetadata({ polarizations: [...polarizations] }),
      polarizationConvention: convention,
    };
    const { at } = await imaged(
      saved(pointsAt(metadata, FIELD, [[30, 90, each]]).dataset),
      SETTINGS,
    );
    expect(at([30, 90])).toBeCloseTo(1, 4);
  },
);

test('a drift scan is phased, and its source is where the WCS says', async () => {
  const metadata = driftScanMetadata({
    antennaNumbers: TEN_ANTENNAS,
    timeCount: 9,
    polarizations: ['pI'],
  });
  const position = { ra: metadata.rows.lst[0] + 2 * DEGREE, dec: -32 * DEGREE };
  const input = saved(pointSource(metadata, position));
  const { pixels, wcs } = (await imaged(input, SETTINGS)).read();
  const [column, row] = skyToPixel(wcs)(position).map(Math.round);
  expect(pixels.indexOf(peakOf(pixels))).toBe(row * 128 + column);
  const centred = await imaged(input, { ...SETTINGS, ra: position.ra / DEGREE, dec: -32 });
  expect(centred.at([64, 64])).toBeCloseTo(1, 4);
});

test('a taper widens the beam to its own width, and uniform weights narrow it', async () => {
  const input = saved(
    twoSources({ antennaNumbers: [...Array(60).keys()], timeCount: 1, channelCount: 1 }).dataset,
  );
  const widthWith = async (settings: Partial<Settings>) =>
    (await imaged(input, { size: 64, cell: 200, ...settings })).result.beam?.majorArcsec ?? NaN;
  const natural = await widthWith({});
  expect(await widthWith({ weight: 'uniform' })).toBeLessThan(0.8 * natural);
  expect(await widthWith({ innerTaper: 100 })).toBeLessThan(0.9 * natural);
  expect((await widthWith({ weight: 'briggs', robust: 5 })) / natural).toBeCloseTo(1, 3);
  expect((await widthWith({ weight: 'uniform', taper: 2500 })) / 2500).toBeCloseTo(1, 1);
});

test('a cube of snapshots has each flux in its plane, and a flagged plane blank', async () => {
  const { block, dataset } = pointsAt(slantedMetadata({ timeCount: 2, channelCount: 5 }), FIELD, [
    TWO[0],
  ]);
  block.flags.forEach((_, at) => {
    const [channel, time] = [at % 5, Math.floor((2 * at) / block.flags.length)];
    for (const part of [0, 1]) block.data[2 * at + part] *= 1 + channel + 10 * time;
    block.flags[at] = Number(channel === 4 && time === 0);
  });
  const { at, read, warnings } = await imaged(saved(dataset), {
    ...SETTINGS,
    channelsPerPlane: 2,
    timesPerPlane: 1,
  });
  const planes = [0, 1].flatMap((time) => [0, 1, 2].map((channel) => ({ channel, time })));
  expect(planes.map((plane) => Number(at(TWO[0], undefined, plane).toFixed(2)))).toEqual([
    1.5,
    3.5,
    NaN,
    11.5,
    13.5,
    15,
  ]);
  const last = read(undefined, planes[5]);
  expect(last.frequency).toBe(150.4e6);
  expect(last.timeJd).toBeCloseTo(dataset.metadata.rows.timeJd.at(-1) ?? NaN, 8);
  expect(warnings.join()).toContain('flagged in 1 plane of 6');
});

test('CLEAN finds both fluxes, and subtracting its components leaves nothing', async () => {
  const input = saved(twoSources().dataset);
  const components = join(scratchFolder(), 'clean.skyh5');
  const { at, read, names, result } = await imaged(input, {
    ...SETTINGS,
    clean: 1000,
    threshold: 1e-4,
    components,
  });
  expect(names).toEqual(
    ['beam', 'dirty', '', 'model', 'residual'].map((name) => `out.${name}.fits`.replace('..', '.')),
  );
  for (const source of TWO) {
    expect(at(source)).toBeCloseTo(source[2], 3);
    expect(at(source, 'model')).toBeCloseTo(source[2], 3);
  }
  expect(at([64, 64], 'beam')).toBeCloseTo(1, 4);
  expect(peakOf(read('residual').pixels)).toBeLessThan(1.1e-4);
  expect(result.clean?.stop).toBe('threshold');
  const left = await imaged(input, { ...SETTINGS, subtract: components });
  expect(left.result.peakJy).toBeLessThan(2e-3);
});

test('a transient stands alone once the steady sky is subtracted', async () => {
  const metadata = slantedMetadata({ timeCount: 3 });
  const [steady, flare] = [TWO, [...TWO, [100, 100, 0.05]]].map((sources) =>
    pointsAt(metadata, FIELD, sources),
  );
  const third = steady.block.data.length / 3;
  const data = steady.block.data.map((value, at) =>
    Math.floor(at / third) === 1 ? flare.block.data[at] : value,
  );
  const { at, read } = await imaged(saved(datasetFromBlock(metadata, { ...steady.block, data })), {
    ...SETTINGS,
    timesPerPlane: 1,
    subtractVisibilities: [saved(steady.dataset)],
  });
  expect(at([100, 100], undefined, { time: 1 })).toBeCloseTo(0.05, 5);
  expect(peakOf(read(undefined, { time: 2 }).pixels)).toBe(0);
});

test('a polarized source seen by alt-az dishes comes back, corrected for their beam', async () => {
  const metadata = slantedMetadata({ polarizations: ['xx', 'yy', 'xy', 'yx'] });
  for (const antenna of metadata.telescope.antennas) antenna.mount = 'alt-az';
  const blank = saved(pointsAt(metadata, FIELD, []).dataset);
  const { ra, dec } = pixelToSky((await imaged(blank, SETTINGS)).read().wcs)(64, 110);
  const [sky, output] = ['sky.osm', 'twin.uvh5'].map((name) => join(scratchFolder(), name));
  writeFileSync(sky, `${ra / DEGREE} ${dec / DEGREE} 1 0.3 -0.2 0.1 150e6 0\n`);
  await twin.run(twin.parameters.parse({ inputs: [blank], output, sky }), jobHere().job);
  const { at } = await imaged(output, {
    ...SETTINGS,
    stokes: 'IQUV',
    parallactic: true,
    primaryBeam: true,
  });
  expect(at([64, 110], 'primary')).toBeLessThan(0.8);
  [1, 0.3, -0.2, 0.1].forEach((flux, polarization) =>
    expect(at([64, 110], undefined, { polarization })).toBeCloseTo(flux, 2),
  );
});

test('each refusal gives its reason, and a setting that works', async () => {
  const { block, dataset } = twoSources();
  const input = saved(dataset);
  const small = { memoryBytes: 8e6 };
  const large = await refusal(input, { size: 20_000, cell: 1 }, small);
  expect(large).toMatch(/too large for memory.*--memory/);
  expect(await refusal(input, { size: suggestion(large, '--size'), cell: 1 }, small)).toBe('');
  const coarse = await refusal(input, { size: 32, cell: 2000 });
  expect(coarse).toContain('undersamples the beam');
  expect(await refusal(input, { size: 32, cell: suggestion(coarse, '--cell') })).toBe('');
  expect(
    await refusal(input, { size: 32, cell: 2000, uvMax: suggestion(coarse, '--uv-max') }),
  ).toBe('');
  expect(await refusal(input, { ...SETTINGS, uvMin: 1e6 })).toContain('the data run from');
  expect(await refusal(input, { ...SETTINGS, stokes: 'V' })).toContain('Stokes V needs');
  block.flags.fill(1);
  const flagged = saved(dataset);
  expect(await refusal(flagged, { ...SETTINGS, weight: 'uniform' })).toMatch(
    /is flagged.*--ignore-flags/,
  );
  expect(await refusal(flagged, { ...SETTINGS, ignoreFlags: true })).toBe('');
});

test.skipIf(!hasRealData).each(['natural', 'uniform', 'briggs'] as const)(
  "the VLA's image with %s weights is within a hundredth of WSClean's",
  async (weight) => {
    const input = realData('ms', 'day2_TDEM0003_10s_norx_1src_1spw.ms');
    const { pixels } = (await imaged(input, { size: 256, cell: 0.4, weight })).read();
    const errors = Float32Array.from(expected[weight], ([pixel, value]) => pixels[pixel] - value);
    expect(peakOf(errors) / expected[weight][0][1]).toBeLessThan(0.01);
  },
);
