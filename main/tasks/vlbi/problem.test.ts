import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { parseModelFile } from '../../formats/model-file/read.ts';
import { formatModelFile } from '../../formats/model-file/write.ts';
import { siteFromGeodetic } from '../../science/astrometry/site.ts';
import { seededRandom } from '../../science/numerics/random.ts';
import { sphericalAngles } from '../../science/numerics/vectors.ts';
import {
  chiSquaredOf,
  gainTableOf,
  parametersAt,
  residualsOf,
  simulateObservation,
} from '../../science/vlbi/fitting/diagnostics.ts';
import { MISSING } from '../../science/vlbi/observation.ts';
import { everyPair, randomObservation } from '../../science/vlbi/testing/observations.ts';
import { scratchFolder } from '../../testing/folders.ts';
import { readObservation } from './observations.ts';
import { bindFitModel, openProblem } from './problem.ts';

const POLARIZED = join(import.meta.dirname, 'fixtures/polarized.txt');
const example = (name: string) =>
  readFileSync(join(import.meta.dirname, `../../../assets/examples/${name}.yaml`), 'utf8');
const modelOf = (text: string) => parseModelFile(text, 'model.yaml').model;

const SKY = `
parameters:
  size: {prior: {uniform: [5, 20]}, unit: uas}
  turn: {prior: {uniformAngle: [0, 180]}, unit: deg}
  shares: {dirichlet: [2], count: 2}
  pixels: {field: {columns: 3, rows: 2, correlationLength: {uniform: [1, 3]}, sd: {fixed: 1},
    centroidSd: 0.3, fieldOfView: 30 uas, mean: {kind: gaussian, fwhm: 30 uas}}}
sky:
  - kind: gaussian
    fwhm: size
    modifiers: [{kind: polarize, fraction: 0.3, evpa: turn, circular: 'shares[1]'}, {kind: scale, flux: 'shares[0]'}]
  - {kind: raster, columns: 3, rows: 2, fieldOfView: 30 uas, fluxes: pixels}
`;
const small = (per: string) => `{per: ${per}, prior: {normal: [0, 0.2]}}`;
const GAINS = `
instrument:
  terms:
    - {kind: gain, logAmplitude: ${small('scan')}, phase: {per: integration, prior: {uniformAngle: []}, reference: sefd}}
    - {kind: gain, name: night, logAmplitude: ${small('track')}}
`;
const JONES = `
instrument:
  stations: {B: {feeds: linear, feedOffset: 45 deg}}
  terms:
    - {kind: feedRotation, inverse: true}
    - {kind: gain, logAmplitude: ${small('scan')}, phase: ${small('scan')}, logRatio: ${small('track')}, phaseDifference: ${small('track')}}
    - kind: sum
      terms:
        - {kind: leakage, real1: ${small('track')}, imaginary2: ${small('track')}}
        - {kind: generic, real11: ${small('track')}, imaginary12: ${small('scan')}, real21: ${small('track')}}
    - {kind: response}
`;
const CASES = [
  ['visibilities', GAINS],
  ['amplitudes', GAINS],
  ['closurePhases', ''],
  ['logClosureAmplitudes', ''],
  ['coherencies', JONES],
];
const observation = randomObservation(everyPair(5).slice(1), [0, 10, 600]);

describe.each(CASES)('fitting %s', (product, instrument) => {
  const model = modelOf(`${SKY}data: {products: ${product}}${instrument}`);
  const fit = bindFitModel(model, observation);
  const { posterior } = fit;
  const theta = posterior.prior.draw(seededRandom(5));

  const space = fit.samplingSpace();
  const flat = posterior.prior.toFlat(theta);

  test('the sampling space holds the same posterior', () => {
    const point = space.pointAt(theta);
    const ratio =
      space.density.evaluate(point, point.slice()) / posterior.evaluate(flat, flat.slice());
    expect(ratio).toBeCloseTo(1, 10);
    space.thetaAt(point).forEach((value, at) => expect(value).toBeCloseTo(theta[at], 10));
    expect(space.density !== posterior).toBe(instrument === GAINS);
  });

  test.each([
    ['flat', posterior, flat],
    ['sampling', space.density, space.pointAt(theta)],
  ])('the gradient in %s space matches finite differences', (_, density, x) => {
    const [gradient, unused] = [x.slice(), x.slice()];
    density.evaluate(x, gradient);
    const largest = Math.max(...gradient.map(Math.abs));
    x.forEach((value, k) => {
      const [up, down] = [1e-5, -1e-5].map((step) =>
        density.evaluate(x.with(k, value + step), unused),
      );
      expect(Math.abs((up - down) / 2e-5 - gradient[k])).toBeLessThan(1e-7 * largest);
    });
  });

  test('its own simulation leaves no residual, or with noise a χ² near the count', () => {
    const clean = bindFitModel(model, simulateObservation(fit, theta));
    expect(
      Math.max(...residualsOf(clean, theta).map(({ residual }) => Math.abs(residual))),
    ).toBeLessThan(1e-12);
    const noisy = bindFitModel(model, simulateObservation(fit, theta, seededRandom(1)));
    const [{ chi2, count }] = chiSquaredOf(noisy, theta).products;
    expect(Math.abs(chi2 - count)).toBeLessThan(3 * Math.sqrt(2 * count));
  });

  test('the model survives being written', () => {
    expect(modelOf(formatModelFile(model))).toEqual(model);
  });
});

test('coherencies without cross hands get a warning', () => {
  const warnings: string[] = [];
  const options = { warn: (message: string) => void warnings.push(message) };
  const model = modelOf(`${SKY}data: {products: coherencies}`);
  bindFitModel(model, observation, options);
  expect(warnings).toEqual([]);
  const measurements = observation.measurements.map((one) => ({
    ...one,
    coherency: one.coherency?.with(1, MISSING).with(2, MISSING),
  }));
  bindFitModel(model, { ...observation, measurements }, options);
  expect(warnings).toEqual([expect.stringContaining('no cross-hand products')]);
});

test('in the sampling space, gains follow the sky as it moves and brightens', () => {
  const model = modelOf(`
parameters:
  east: {prior: {normal: [0, 20]}, unit: uas}
  flux: {prior: {uniform: [0.5, 2]}}
sky: {kind: point, modifiers: [{kind: shift, x: east, y: 0 uas}, {kind: scale, flux: flux}]}
data: {products: visibilities}
instrument:
  terms:
    - kind: gain
      logAmplitude: {per: integration, prior: {normal: [0, 3]}}
      phase: {per: integration, prior: {uniformAngle: []}, reference: sefd}`);
  const template = bindFitModel(model, observation);
  const theta = parametersAt(template, { east: 0, flux: 1 });
  const fit = bindFitModel(model, simulateObservation(template, theta));
  const space = fit.samplingSpace();
  const moved = parametersAt(fit, { east: 30, flux: 1.3 });
  const point = space.pointAt(theta);
  point.set(space.pointAt(moved).subarray(0, 2));
  expect(chiSquaredOf(fit, moved).products[0].chi2).toBeGreaterThan(1e4);
  expect(chiSquaredOf(fit, space.thetaAt(point)).products[0].chi2).toBeLessThan(0.01);
});

test("leakage, feed rotation and the polarized sky match eht-imaging's", () => {
  // The stations of scripts/peers/vlbi.py: d₁ and d₂, real and imaginary.
  const leakages = {
    AA: [0.02, 0.01, 0, -0.03],
    AZ: [0.05, -0.02, 0.04, 0],
    LM: [0, -0.06, 0.01, 0.07],
    SM: [0.03, 0, -0.02, -0.05],
  };
  const quantities = ['real1', 'imaginary1', 'real2', 'imaginary2'];
  const model = modelOf(`
sky:
  kind: gaussian
  fwhm: 20 uas
  modifiers:
    - {kind: polarize, fraction: 0.3, evpa: 0.5 rad, circular: 0.1}
    - {kind: shift, x: 10 uas, y: -5 uas}
    - {kind: scale, flux: 1.5}
data: {products: coherencies}
instrument:
  terms: [{kind: leakage, ${quantities.map((name) => `${name}: ${small('track')}`).join()}}, {kind: response}]`);
  const data = readObservation(POLARIZED);
  // eht-imaging takes geocentric latitudes for geodetic ones, so the stations are moved to match.
  const stations = data.stations.map((station) => {
    const { latitude, longitude } = sphericalAngles(station.position ?? [0, 0, 0]);
    return { ...station, position: siteFromGeodetic(latitude, longitude, 0).itrf };
  });
  const fit = bindFitModel(model, { ...data, stations });
  const values = Object.entries(leakages).flatMap(([station, numbers]) =>
    numbers.map((value, at): [string, number] => [
      `leakage.${quantities[at]}.${station}[0]`,
      value,
    ]),
  );
  const residuals = residualsOf(fit, parametersAt(fit, Object.fromEntries(values)));
  expect(residuals).toHaveLength(21 * 8);
  expect(Math.max(...residuals.map(({ residual }) => Math.abs(residual)))).toBeLessThan(1e-3);
});

test('linear feeds see XX = I + Q and XY = U + iV, and turning by 90° swaps them', () => {
  const model = (terms: string) =>
    modelOf(`
sky: {kind: point, modifiers: {kind: polarize, fraction: 0.5, evpa: 30 deg, circular: 0.1}}
data: {products: coherencies}
instrument: {stations: {A: {feeds: linear}, B: {feeds: linear}}, terms: [${terms}]}`);
  const pair = randomObservation([[0, 1]]);
  pair.measurements[0].feedAngles = [Math.PI / 2, Math.PI / 2];
  const [still, turned] = ['', '{kind: feedRotation}'].map(
    (terms) => bindFitModel(model(terms), pair).visibilities(new Float64Array()).observed,
  );
  const [q, u] = [0.25, Math.sqrt(3) / 4];
  [1 + q, 0, u, 0.1, u, -0.1, 1 - q, 0].forEach((value, at) =>
    expect(still[at]).toBeCloseTo(value, 12),
  );
  [1 - q, 0, -u, 0.1, -u, -0.1, 1 + q, 0].forEach((value, at) =>
    expect(turned[at]).toBeCloseTo(value, 12),
  );
});

describe('station gains', () => {
  const whole = randomObservation(everyPair(4), [0, 10, 600]);
  // A, the most sensitive, misses the second scan.
  const measurements = whole.measurements.filter((one, row) => row < 12 || one.station1 > 0);
  const fitWith = (phase: string, stations = '') =>
    bindFitModel(
      modelOf(`sky: {kind: point}\ndata: {products: visibilities}
instrument: {stations: {${stations}}, terms: {kind: gain, phase: {prior: {normal: [0, 1]}, ${phase}}}}`),
      { ...whole, measurements },
    );
  const held = (fit: ReturnType<typeof fitWith>) =>
    gainTableOf(fit, parametersAt(fit)).flatMap(({ isFixed, name, value }) =>
      isFixed ? `${name.slice(11)}=${value}` : [],
    );

  test('are one for each station and segment, but where a station has its own', () => {
    const counts = ['integration', 'scan', 'track', 'track, stations: {D: {per: integration}}'].map(
      (per) => fitWith(`per: ${per}`).posterior.dimension,
    );
    expect(counts).toEqual([11, 7, 4, 6]);
  });

  test('are referred to one station, or to the most sensitive present', () => {
    expect(held(fitWith('per: scan, reference: {station: C, value: 1}'))).toEqual([
      'C[0]=1',
      'C[1]=1',
    ]);
    expect(held(fitWith('per: scan, reference: sefd'))).toEqual(['A[0]=0', 'B[1]=0']);
    expect(held(fitWith('per: scan, reference: {sefdRank: 2}'))).toEqual(['B[0]=0', 'C[1]=0']);
    const sefds = 'A: {sefd: 4}, B: {sefd: 3}, C: {sefd: 2}, D: {sefd: 1}';
    expect(held(fitWith('per: scan, reference: sefd', sefds))).toEqual(['D[0]=0', 'D[1]=0']);
  });

  test('multiply V₁₂ by g₁ g₂*', () => {
    const fit = fitWith('per: track');
    const { observed } = fit.visibilities(
      parametersAt(fit, { 'gain.phase.A[0]': 0.5, 'gain.phase.B[0]': 0.2 }),
    );
    expect(Math.atan2(observed[1], observed[0])).toBeCloseTo(0.3, 12);
  });
});

test.each([
  [
    'm87-ring',
    'kind: m-ring',
    'kind: m-rnig',
    /kind: expected a kind of component, found "m-rnig". Did you mean "m-ring"\?/,
  ],
  ['m87-ring', '{ uniform: [20, 80] }', '{ uniform: [80, 20] }', /diameterUas.prior: .*empty/],
  [
    'm87-ring',
    '{ uniform: [20, 80] }',
    '{}',
    /diameterUas.prior: expected a prior.*found an empty one/,
  ],
  ['m87-ring', '{ uniform: [20, 80] }', '', /diameterUas.prior: expected a value/],
  [
    'm87-ring',
    '{ uniform: [20, 80] }',
    '{ uniform: [] }',
    /expected uniform: \[lower, upper\], found \[\]/,
  ],
  [
    'm87-ring',
    '80] }, unit: uas',
    '80] }, unit: uas, start: 90',
    /start lies outside the prior.*90/,
  ],
  ['m87-ring', 'diameter: diameterUas', 'diameter: diametreUas', /Did you mean "diameterUas"/],
  ['m87-ring', 'diameter: diameterUas', 'diameter: 42', /to have one of the units uas/],
  [
    'm87-ring',
    'diameter: diameterUas',
    'diameter: -4 uas',
    /sky.diameter: expected a number of at least 0/,
  ],
  [
    'm87-ring',
    'diameter: diameterUas',
    'diameter: process.exit(1)',
    /expected a number with one of the units/,
  ],
  [
    'm87-ring',
    'diameter: diameterUas',
    'diameter: !!js/function "() => 1"',
    /expected a number with/,
  ],
  ['m87-ring', 'imaginary: betaImaginary', 'imaginary: [0.1]', /expected 4 numbers/],
  ['m87-ring', 'minSnr: 3', 'minSrn: 3', /Did you mean "minSnr"/],
  [
    'm87-ring',
    '[closurePhases, logClosureAmplitudes]',
    '[closurePhases]\n  excludeStations: [AZ, SM]',
    /closure phases need 3 stations observing together, found at most 2 \(AA, LM\)/,
  ],
  ['m87-image', 'reference: sefd', 'reference: XX', /expected one of the stations AA, LM, SM, AZ/],
  ['m87-image', '{ normal: [0, 0.3] }', '{ normal: [0, 0] }', /stations.LM.prior: /],
  [
    'm87-image',
    '- kind: gain',
    '- kind: response\n    - kind: gain',
    /needs the data product "coherencies"/,
  ],
])('in %s, %s as %s gets its line and cause', (name, right, wrong, cause) => {
  const modelFile = join(scratchFolder(), 'model.yaml');
  const text = example(name);
  writeFileSync(modelFile, text.replace(right, wrong));
  const line = text.slice(0, text.indexOf(right)).split('\n').length;
  const open = () => openProblem({ modelFile, dataFiles: [POLARIZED] });
  expect(open).toThrow(`model.yaml, line ${line}, `);
  expect(open).toThrow(cause);
});

test('parts that hold themselves are refused', () => {
  const text = 'data: {products: amplitudes}\nsky: &all [{kind: add, parts: *all}]';
  expect(() => modelOf(text)).toThrow(/at most 1000 parts, 16 deep/);
});
