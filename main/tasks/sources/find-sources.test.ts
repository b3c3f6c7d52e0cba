import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { readSky } from '../../formats/sky-formats.ts';
import { ARCSECOND } from '../../science/constants.ts';
import { type ImageHeader, markedDirty } from '../../science/imaging/image.ts';
import { seededRandom } from '../../science/numerics/random.ts';
import { smoothedTo } from '../../science/sources/smoothing.ts';
import { withFitsImage } from '../../formats/fits-image/read.ts';
import { scratchFolder } from '../../testing/folders.ts';
import task from '../find-sources.task.ts';
import { jobHere } from '../simulation/testing/run.ts';
import { type Blob, painted, writeImage } from './testing/images.ts';

const saved = (pixels: Float32Array, changes = {}) =>
  writeImage(join(scratchFolder(), 'in.fits'), [pixels], [4], changes);
const find = async (input: string, given = {}) =>
  task.run(task.parameters.parse({ input, ...given }), jobHere().job);

function noiseOf(sigma: number) {
  const random = seededRandom(1);
  return () => sigma * random.normal();
}

test('a Gaussian without noise gives its place, flux and deconvolved shape', async () => {
  const between = (min: number, max: number) => fc.double({ min, max, noNaN: true });
  await fc.assert(
    fc.asyncProperty(
      between(28, 36),
      between(7, 10),
      between(5, 175),
      async (column, major, angle) => {
        const { sources } = await find(saved(painted(96, [[column, 48, 2, major, 5, angle]])));
        expect(sources).toHaveLength(1);
        const [source] = sources;
        expect((source.raDeg - 150) * 3600 * Math.cos(Math.PI / 6)).toBeCloseTo(48 - column, 2);
        expect(source.peakJy).toBeCloseTo(2, 3);
        expect(source.fluxJy).toBeCloseTo((2 * major * 5) / 16, 2);
        expect(source.deconvolvedMajorArcsec).toBeCloseTo(Math.sqrt(major ** 2 - 16), 2);
        expect(source.deconvolvedMinorArcsec).toBeCloseTo(3, 2);
        expect(source.deconvolvedPositionAngleDeg).toBeCloseTo(angle, 1);
      },
    ),
    { numRuns: 8 },
  );
});

test('blended, negative and half-blank sources are measured above a background', async () => {
  const noise = noiseOf(0.002);
  const blobs: Blob[] = [
    [30, 30, 1, 4],
    [36, 31, 0.6, 4],
    [70, 70, -0.8, 4],
    [10, 60, 0.3, 4],
  ];
  const input = saved(painted(128, blobs, (at) => (at % 128 < 9 ? NaN : 0.5 + noise())));
  const { sources, noiseJy, backgroundJy } = await find(input, { negative: true, detect: 6 });
  expect(noiseJy / 0.002).toBeCloseTo(1, 1);
  expect(backgroundJy).toBeCloseTo(0.5, 3);
  expect(sources.map(({ isBlended }) => isBlended)).toEqual([true, false, true, false]);
  [1, -0.8, 0.6, 0.3].forEach((flux, at) =>
    expect(Math.abs(sources[at].fluxJy! - flux)).toBeLessThan(0.015),
  );
  expect((await find(input, { detect: 6 })).sources).toHaveLength(3);
});

test('errors match the scatter of sources in noise whose autocorrelation is the beam', async () => {
  const beamOf = (width: number) => ({
    major: width * ARCSECOND,
    minor: width * ARCSECOND,
    positionAngle: 0,
  });
  const white = withFitsImage(saved(painted(320, [], noiseOf(1e-8))), (file) => file.readPlane());
  const noise = smoothedTo({ ...white, beam: beamOf(0.004) }, beamOf(4 / Math.SQRT2));
  const source = painted(32, [[16, 16, 0.1, 4]]);
  const pixels = noise.map(
    (value, at) => value + source[(Math.floor(at / 320) % 32) * 32 + (at % 32)],
  );
  const { sources } = await find(saved(pixels), { detect: 10 });
  expect(sources).toHaveLength(100);
  const pulls = [
    sources.map((each) => ((each.row % 32) - 16) / each.decErrorArcsec!),
    sources.map((each) => (each.fittedPeakJy! - 0.1) / each.peakErrorJy!),
    sources.map((each) => (each.fluxJy! - 0.1) / each.fluxErrorJy!),
  ];
  for (const pull of pulls) expect(Math.abs(Math.hypot(...pull) / 10 - 1)).toBeLessThan(0.2);
});

test('boxes follow noise that varies over the image', async () => {
  const noise = noiseOf(0.01);
  const input = saved(
    painted(128, [[20, 20, 0.2, 4]], (at) => noise() * (1 + (at / 128 ** 2) ** 3 * 12)),
  );
  expect((await find(input)).sources.length).toBeGreaterThan(10);
  expect((await find(input, { box: 16, detect: 6 })).sources).toMatchObject([
    { peakColumn: 20, peakRow: 20 },
  ]);
});

test('millijanskys become janskys in a table, regions and a sky model', async () => {
  const input = saved(
    painted(96, [
      [48, 48, 1600, 5],
      [20, 20, 500, 4],
    ]),
    { unit: 'mJy/beam' },
  );
  const [csv, regions, model] = ['a.csv', 'a.reg', 'a.yaml'].map((name) =>
    join(scratchFolder(), name),
  );
  for (const output of [csv, regions, model]) await find(input, { output });
  expect(readFileSync(regions, 'utf8')).toMatch(/ellipse\(.*\npoint\(/);
  expect(readFileSync(csv, 'utf8')).toMatch(/^name,raDeg,decDeg,peakJy,fluxJy,.*\nsource_1,/);
  const sky = readSky(model);
  expect(sky.stokes[0]).toBeCloseTo(2.5, 3);
  expect(sky.stokes[4]).toBeCloseTo(0.5, 3);
  expect(sky.ellipses![0] / ARCSECOND).toBeCloseTo(3, 2);
});

test('an empty image has no sources, and bad requests say why', async () => {
  const empty = saved(painted(16, []));
  expect((await find(empty)).sources).toEqual([]);
  await expect(find(saved(painted(16, [], () => NaN)))).rejects.toThrow('every pixel is blank');
  await expect(find(empty, { detect: 4, analyse: 5 })).rejects.toThrow('must not be above');
  await expect(find(empty, { stokes: 'V' })).rejects.toThrow('among I, found V');
  await expect(find(empty, { channel: 1 })).rejects.toThrow('from 0 to 0');
});

test('several sources in an image marked as dirty bring a warning of sidelobes', async () => {
  const pixels = painted(
    64,
    [
      [20, 20, 1, 4],
      [44, 44, 0.3, 4],
    ],
    noiseOf(0.002),
  );
  async function warningsWith(history?: string) {
    const { job, warnings } = jobHere();
    await task.run(task.parameters.parse({ input: saved(pixels, { history }) }), job);
    return warnings.join();
  }
  expect(await warningsWith(markedDirty({} as ImageHeader).history)).toMatch(/dirty.*--clean/);
  expect(await warningsWith('Restored.')).toBe('');
});
