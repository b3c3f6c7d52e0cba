import { existsSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { readSky } from '../../formats/sky-formats.ts';
import { writeSky } from '../../formats/sky-writers.ts';
import { DEGREE } from '../../science/constants.ts';
import { add, scale, sphericalAngles, unitVector } from '../../science/numerics/vectors.ts';
import { type Component, componentAt } from '../../science/sky/component.ts';
import { tangentAxes } from '../../science/sky/frames.ts';
import { totalFluxFactor } from '../../science/sky/simplify.ts';
import { expectPeerVisibilities } from '../../testing/digest.ts';
import { hasRealData, realData } from '../../testing/folders.ts';
import { writeCase } from '../simulation/testing/cases.ts';
import { simulateHere } from '../simulation/testing/run.ts';
import { fixture, fixturePath, largestDifference, readAll, scratchFile } from './testing/files.ts';

const cases = fixture('cases.json') as Record<string, { catalog: string; channels?: number[] }>;
const pyuvsim = fixture('pyuvsim.json') as Record<
  string,
  Parameters<typeof expectPeerVisibilities>[1]
>;

for (const [name, { channels = [100e6, 135e6, 170e6], ...sources }] of Object.entries(cases)) {
  const isOurs = existsSync(fixturePath(sources.catalog));
  test.skipIf(!isOurs && !hasRealData)(`a simulation agrees with pyuvsim on ${name}`, async () => {
    const catalog = isOurs ? fixturePath(sources.catalog) : realData('sky', sources.catalog);
    const obsparam = writeCase({
      sources: { ...sources, catalog },
      freq: { freq_array: channels, channel_width: 1e5 },
    });
    const { dataset } = await simulateHere(obsparam, 'double', {}, { method: 'direct' });
    expectPeerVisibilities(dataset, pyuvsim[name], { data: 1e-6 });
  });
}

/** [row][channel][polarization][real, imaginary] */
async function observe(
  sky: string | Component[],
  changes: Parameters<typeof writeCase>[0] = {},
  files = {},
  method: 'direct' | 'nufft' = 'direct',
) {
  const catalog = typeof sky === 'string' ? sky : scratchFile('');
  if (typeof sky !== 'string')
    writeSky(
      catalog,
      'woden-text',
      () => sky,
      () => undefined,
    );
  const obsparam = writeCase({ sources: { catalog }, ...changes }, files);
  return (await simulateHere(obsparam, 'double', {}, { method })).dataset.read().data;
}

const peakOf = (data: ArrayLike<number>) => largestDifference(data, new Float64Array(data.length));

test("a Gaussian is its point times codex-africanus's envelope, wherever it is", async () => {
  const { envelopes } = fixture('africanus.json') as { envelopes: Record<string, number[]> };
  const sky = readSky(fixturePath('wsclean.txt'));
  expect(Object.keys(envelopes)).toHaveLength(3);
  for (const [name, envelope] of Object.entries(envelopes)) {
    const gaussian = componentAt(sky, sky.names.indexOf(name));
    const point = await observe([{ ...gaussian, ellipse: undefined }]);
    const expected = point.map((value, at) => value * envelope[at >> 3]);
    expect(largestDifference(await observe([gaussian]), expected)).toBeLessThan(
      1e-6 * peakOf(point),
    );
  }
});

/** The image Σ c ψₙ₁(ξ) ψₙ₂(η), of unit flux for c₀₀ = 1, as points a third of σ apart. */
function pixelsOf({ ellipse = [0, 0, 0], shapelet = [], ...centre }: Component): Component[] {
  const hermite = [
    () => 1,
    (x: number) => 2 * x,
    (x: number) => 4 * x * x - 2,
    (x: number) => 8 * x ** 3 - 12 * x,
  ];
  const basis = (n: number, x: number) =>
    (hermite[n](x) * Math.exp((-x * x) / 2)) / Math.sqrt(2 * Math.PI * 2 ** n * [1, 1, 2, 6][n]);
  const { north, east } = tangentAxes(centre.ra, centre.dec);
  const [first, second] = [0, 1].map((axis) => {
    const angle = ellipse[2] - (axis * Math.PI) / 2;
    return scale(
      add(scale(north, Math.cos(angle)), scale(east, Math.sin(angle))),
      ellipse[axis] / Math.sqrt(8 * Math.LN2),
    );
  });
  return Array.from({ length: 41 * 41 }, (_, at) => {
    const [x, y] = [((at % 41) - 20) / 3, (Math.floor(at / 41) - 20) / 3];
    let flux = 0;
    for (let term = 0; term < shapelet.length; term += 3) {
      flux += (shapelet[term + 2] * basis(shapelet[term], x) * basis(shapelet[term + 1], y)) / 9;
    }
    const { longitude, latitude } = sphericalAngles(
      add(unitVector(centre.ra, centre.dec), add(scale(first, x), scale(second, y))),
    );
    return {
      ...centre,
      ra: longitude,
      dec: latitude,
      stokes: centre.stokes.map((part) => part * flux) as Component['stokes'],
    };
  });
}

// The array is stretched a thousandfold and the source shrunk, so that the sky is flat across it.
test.each([
  ['one beam', ['{type: short_dipole}']],
  ['several beams', ['{type: short_dipole}', '{type: uniform}', '{type: gaussian, sigma: 1}']],
])(
  'shapelets among points and Gaussians are the transform of their image, with %s',
  async (_, beams) => {
    const layout = readFileSync(
      fixturePath('../../simulation/fixtures/layout.csv'),
      'utf8',
    ).replace(/-?\d+\.\d+/g, (metres) => `${metres}e3`);
    const spectrum = {
      stokes: [2, 0.5, -0.3, 0.2],
      referenceFrequency: 1e8,
      spectralIndex: -0.7,
    } satisfies Partial<Component>;
    const at = (raDeg: number, decDeg: number) => ({
      name: 's',
      ra: raDeg * DEGREE,
      dec: decDeg * DEGREE,
      ...spectrum,
    });
    const shapelet: Component = {
      ...at(90, -50),
      ellipse: [4e-6, 2e-6, 0.7],
      shapelet: [0, 0, 0.6, 1, 0, 0.3, 0, 1, -0.4, 2, 1, 0.2, 1, 3, 0.5, 0, 2, -0.1],
    };
    const gaussian: Component = { ...at(130, -10), ellipse: [3e-6, 1e-6, -0.4] };
    const image = [
      ...pixelsOf(shapelet),
      at(110, -20),
      ...pixelsOf({ ...gaussian, shapelet: [0, 0, 1] }),
    ];
    const expected = await observe(image, { beams }, { 'layout.csv': layout });
    const found = await observe(
      [shapelet, at(110, -20), gaussian],
      { beams },
      { 'layout.csv': layout },
    );
    expect(largestDifference(found, expected)).toBeLessThan(1e-5 * peakOf(expected));
  },
);

test.each([
  ['one beam', ['{type: short_dipole}']],
  ['several beams', ['{type: gaussian, sigma: 1}', '{type: short_dipole}', '{type: uniform}']],
])('points, Gaussians and shapelets are the same by NUFFT, with %s', async (_, beams) => {
  const sky = Array.from({ length: 12 }, (_, at): Component => ({
    name: `s${at}`,
    ra: (110 + 3 * Math.sin(at)) * DEGREE,
    dec: (-25 + 3 * Math.cos(2 * at)) * DEGREE,
    stokes: [1 + at, 0.5, -0.3, 0.2],
    referenceFrequency: 1e8,
    spectralIndex: -0.7,
    ellipse: at % 3 > 0 ? [4e-3, 2e-3, at] : undefined,
    shapelet: at % 3 === 2 ? [0, 0, 0.6, 1, 0, 0.3, 2, 1, 0.2] : undefined,
  }));
  for (const own of [sky, sky.filter(({ ellipse }) => ellipse)]) {
    const direct = await observe(own, { beams });
    const nufft = await observe(own, { beams }, {}, 'nufft');
    expect(largestDifference(nufft, direct)).toBeLessThan(2e-9 * peakOf(direct));
  }
});

test.skipIf(!hasRealData)(
  'Fornax A as shapelets resembles Fornax A as CLEAN components',
  async () => {
    const rows = Array.from(
      { length: 12 },
      (_, at) =>
        `a${at} ${at} 0 ${120 * Math.sqrt(at) * Math.cos(2.4 * at)} ${120 * Math.sqrt(at) * Math.sin(2.4 * at)} 0`,
    );
    const changes = {
      time: { start_time: 2459999.9, Ntimes: 1, integration_time: 1 },
      freq: { freq_array: [187e6], channel_width: 1e5 },
    };
    const files = { 'layout.csv': ['Name Number BeamID E N U', ...rows].join('\n') };
    const cross = async (sky: Component[]) =>
      observe(sky, { ...changes, select: { no_autos: true } }, files);
    const [shapelets, components] = ['shapelets', 'msclean'].map(
      (kind) => readAll(realData('sky', `srclist_${kind}_fornaxA_phase1+2.txt`)).components,
    );
    const clean = await cross(components);
    const misfit = async (sky: Component[]) =>
      Math.hypot(...(await cross(sky)).map((value, at) => value - clean[at])) /
      Math.hypot(...clean);
    const mirrored = (axis: number) =>
      shapelets.map(({ shapelet, ...rest }) => ({
        ...rest,
        shapelet: shapelet?.map((value, at) =>
          at % 3 === 2 ? value * (-1) ** shapelet[at - 2 + axis] : value,
        ),
      }));
    // The two were fitted to different images, so the test is that each mirror image fits far worse.
    const own = await misfit(shapelets);
    expect(own).toBeLessThan(0.15);
    for (const axis of [0, 1]) expect(await misfit(mirrored(axis))).toBeGreaterThan(1.5 * own);
    // SHAMFI scales its coefficients so that a component's stated flux is nearly its total.
    for (const { shapelet } of shapelets)
      expect(Math.abs(totalFluxFactor(shapelet) - 1)).toBeLessThan(0.01);
  },
);
