import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { SKY_FORMATS, type SkyFormat, writeSky } from '../../formats/sky-writers.ts';
import { DEGREE } from '../../science/constants.ts';
import { range } from '../../science/numerics/indices.ts';
import {
  collectSky,
  type Component,
  componentsOf,
  listedSpectrum,
  shapeOf,
  sourceOf,
} from '../../science/sky/component.ts';
import { selectSources } from '../../science/sky/sky-model.ts';
import { stokesAt } from '../../science/sky/spectra.ts';
import { spectralCurve } from '../../science/sky/spectral-forms.ts';
import { scratchFolder } from '../../testing/folders.ts';
import { parseParameters } from '../framework/parameters.ts';
import type { Job, Task } from '../framework/task.ts';
import convert from '../sky-convert.task.ts';
import generate from '../sky-generate.task.ts';
import { fixturePath, largestDifference, readAll, scratchFile } from './testing/files.ts';

async function run(task: Task, given: Record<string, unknown>, name = 'out.osm') {
  const warnings: string[] = [];
  const job = {
    warn: (message: string) => void warnings.push(message),
    output: (path: string) => path,
    progress: () => undefined,
  };
  const output = join(scratchFolder(), name);
  const result = await task.run(parseParameters(task, { output, ...given }), job as unknown as Job);
  return { result, warnings, output };
}

const between = (low: number, high: number) =>
  fc.integer({ min: 0, max: 1000 }).map((step) => low + ((high - low) * step) / 1000);
const anyStokes = fc.oneof(
  fc.tuple(between(-1, 9), between(-1, 1), between(-1, 1), between(-1, 1)),
  between(0.1, 9).map((flux): Component['stokes'] => [flux, 0, 0, 0]),
);
const anyLaw = {
  stokes: anyStokes,
  referenceFrequency: between(5e7, 3e8),
  spectralIndex: between(-2, 1),
};
const anySpectrum = fc.oneof(
  fc.record({
    stokes: anyStokes,
    referenceFrequency: fc.constant(0),
    spectralIndex: fc.constant(0),
  }),
  fc.record(
    {
      ...anyLaw,
      terms: fc.array(between(-1, 1), { minLength: 1, maxLength: 2 }),
      rotationMeasure: between(-3, 3),
    },
    { requiredKeys: ['stokes', 'referenceFrequency', 'spectralIndex'] },
  ),
  fc.record({
    ...anyLaw,
    spectralIndex: fc.constant(0),
    form: fc.constant('polynomial' as const),
    terms: fc.tuple(between(-1, 1), between(-1, 1)),
  }),
  fc
    .tuple(fc.constantFrom('list', 'spline'), anyStokes, anyStokes, anyStokes)
    .map(([form, ...entries]) =>
      listedSpectrum(
        form,
        entries.map((stokes, at) => [8e7 * (at + 1), ...stokes]),
      ),
    ),
);
const anyEllipse = fc.tuple(between(1e-5, 1e-2), between(0, 1e-2), between(-3, 3));
const anyShape = fc.oneof(
  fc.constant({}),
  fc.record({ ellipse: anyEllipse }),
  fc.record({ ellipse: anyEllipse, shapelet: fc.constant([0, 0, 0.5, 3, 2, -1e-7]) }),
);
const anyComponents = fc
  .array(
    fc.tuple(fc.record({ ra: between(0, 6.28), dec: between(-1.57, 1.57) }), anySpectrum, anyShape),
    { minLength: 1, maxLength: 3 },
  )
  .map((rows) =>
    rows.map(([place, spectrum, shape], at): Component => ({
      name: `s${at}`,
      ...place,
      ...spectrum,
      ...shape,
    })),
  );

const CHANNELS = [9e7, 1.5e8, 2.3e8];
const numbersOf = (component: Component) => [
  component.ra,
  component.dec,
  ...(shapeOf(component) === 'point' ? [] : (component.ellipse ?? [])),
  ...(component.shapelet ?? []),
  ...CHANNELS.flatMap(spectralCurve(component)),
];

test.each(Object.keys(SKY_FORMATS).filter((format) => format !== 'ds9') as SkyFormat[])(
  'what %s cannot hold is warned of, and the rest comes back',
  (format) => {
    const path = scratchFile('');
    fc.assert(
      fc.property(anyComponents, (components) => {
        const warnings: string[] = [];
        writeSky(
          path,
          format,
          () => components,
          (message) => warnings.push(message),
        );
        const found = readAll(path).components;
        expect(found.flatMap(numbersOf).every(Number.isFinite)).toBe(true);
        if (warnings.length === 0)
          expect(
            largestDifference(found.flatMap(numbersOf), components.flatMap(numbersOf)),
          ).toBeLessThan(1e-9);
      }),
    );
  },
);

test('columns hold any components, and give the same fluxes', () => {
  fc.assert(
    fc.property(anyComponents, (components) => {
      const sky = selectSources(collectSky(components), range(0, components.length).reverse());
      const reversed = components.toReversed();
      expect(
        largestDifference([...componentsOf(sky)].flatMap(numbersOf), reversed.flatMap(numbersOf)),
      ).toBe(0);
      const expected = CHANNELS.flatMap((hertz) =>
        reversed.flatMap((component) => spectralCurve(component)(hertz)),
      );
      expect(
        largestDifference(
          stokesAt(sky, range(0, components.length), Float64Array.from(CHANNELS)),
          expected,
        ),
      ).toBeLessThan(1e-10);
    }),
  );
});

test.each(['indices', 'subband', 'flat'])(
  'the map with %s temperatures stays a map in skyh5',
  async (name) => {
    const input = fixturePath(`map-${name}.skyh5`);
    const { output, warnings } = await run(convert, { inputs: [input] }, 'out.skyh5');
    const [before, after] = [input, output].map((file) => readAll(file).components);
    expect(after.map(({ pixel }) => pixel)).toEqual(before.map(({ pixel }) => pixel));
    expect(largestDifference(after.flatMap(numbersOf), before.flatMap(numbersOf))).toBeLessThan(
      1e-8,
    );
    expect(warnings).toEqual([]);
  },
);

test('a Gaussian is drawn in ds9 with radii, at an angle from west', async () => {
  const { output } = await run(
    convert,
    { inputs: [scratchFile('10 -20 1 0 0 0 0 0 0 60 20 30\n11 5 1')] },
    'out.reg',
  );
  expect(readFileSync(output, 'utf8')).toContain(
    'icrs\nellipse(10,-20,30",10",120) # text={src0}\npoint(11,5)',
  );
});

test('merged skies keep awkward and repeated names apart in YAML', async () => {
  const input = scratchFile("name,ra,dec,flux\nno,1,2,3\nit's: #1,1,2,1e-7\n");
  const { output, warnings } = await run(convert, { inputs: [input, input] }, 'out.yaml');
  const names = ['no', "it's: #1", 'no_3', "it's: #1_4"];
  expect(Object.keys(parse(readFileSync(output, 'utf8'), { version: '1.1' }) as object)).toEqual(
    names,
  );
  expect(readAll(output).components.map(sourceOf)).toEqual(names);
  expect(warnings).toEqual([expect.stringContaining('2 repeated ones')]);
});

// From the north pole, the horizon is the equator.
test.each([
  [{ minFlux: 2, maxFlux: 3 }, ['b', 'c']],
  [{ maxFlux: 2, fluxAt: 2e8 }, ['a', 'b', 'd']],
  [{ ra: 0, dec: 90, minRadius: 50, maxRadius: 100 }, ['b', 'c']],
  [{ site: '90,0', time: '2000-01-01T12:00:00Z' }, ['a', 'b']],
  [{ site: '90,0', time: '2451545', cropBy: 'source' }, ['a']],
])('the limits %j keep %j', async (limits, names) => {
  const input = scratchFile(
    'name,group,ra,dec,flux,freq,alpha\na,,0,60,1,1e8,0\nb,pair,10,0.02,2,1e8,0\nc,pair,20,-0.02,3,1e8,0\nd,,30,-40,4,1e8,-2\n',
  );
  const { output } = await run(convert, { inputs: [input], ...limits }, 'out.skyh5');
  expect(readAll(output).components.map(({ name }) => name)).toEqual(names);
});

test('limits that leave nothing are refused', async () => {
  await expect(run(convert, { inputs: [fixturePath('wsclean.txt')], minFlux: 99 })).rejects.toThrow(
    'No component is left',
  );
});

test('a random population is even over its cap, follows its power law and repeats with its seed', async () => {
  const given = {
    pattern: 'random',
    count: 4000,
    ra: 0,
    dec: 90,
    radius: 90,
    minFlux: 1,
    maxFlux: 1e6,
    slope: -2,
  };
  const [first, again, other] = await Promise.all(
    [1, 1, 2].map(async (seed) => (await run(generate, { ...given, seed })).output),
  );
  const { components } = readAll(first);
  const fourSigma = 4 * Math.sqrt(4000 / 4);
  expect(Math.abs(components.filter(({ dec }) => dec > 30 * DEGREE).length - 2000)).toBeLessThan(
    fourSigma,
  );
  expect(Math.abs(components.filter(({ stokes }) => stokes[0] > 4).length - 1000)).toBeLessThan(
    fourSigma,
  );
  expect([again, other].map((file) => readFileSync(file).equals(readFileSync(first)))).toEqual([
    true,
    false,
  ]);
});

test('a grid spans its width about its centre', async () => {
  const { components } = readAll(
    (await run(generate, { pattern: 'grid', side: 3, width: 20, ra: 50, dec: -30 })).output,
  );
  const middles = [1, 4, 7].flatMap((at) => [
    components[at].ra / DEGREE,
    components[at].dec / DEGREE,
  ]);
  expect(largestDifference(middles, [50, -40, 50, -30, 50, -20])).toBeLessThan(1e-9);
});
