import fc from 'fast-check';
import { expect, test } from 'vitest';
import { literally, piecesOf, spellingOf } from '../../formats/pipeline/pattern.ts';
import { ignoreWarnings } from '../../science/errors.ts';
import { loadPipeline } from './load.ts';
import { pipelineWith } from './testing/pipelines.ts';

const RAW = Object.fromEntries(
  ['1/a9', '1/a10', '1/a11', "2/b $(x) 'y'*"].map((name) => [`raw/${name}.uvh5`, 'data']),
);

const load = (text: string, files = {}) =>
  loadPipeline(pipelineWith(text, { ...RAW, ...files }), ignoreWarnings);

test('steps are repeated by file and night, with their neighbours and their own bad antennas', async () => {
  const { steps } = await load(
    `
files: raw/$night/$file.uvh5
variables:
  bad: { 1: [0, 2], default: }
steps:
  whole:
    task: smooth-cal
    per: night
    with: { inputs: $smooth, output: $night.calfits, Time-Scale: 1e3 }
  gains:
    task: redcal
    per: file
    with:
      inputs: $raw
      exclude_antennas: $bad
      flags: { of: bad/$night.txt, optional: true }
      output: out/$file.calfits
  smooth:
    task: smooth-cal
    per: file
    with: { inputs: $gains, context: { of: $gains, neighbours: 1 }, output: out/$file.calh5 }
`,
    { 'bad/2.txt': '5' },
  );
  const parameters = Object.fromEntries(steps.map((step) => [step.id, step.parameters]));
  expect(parameters['gains/1/a9']).toEqual({
    inputs: ['raw/1/a9.uvh5'],
    excludeAntennas: '0,2',
    output: 'out/a9.calfits',
  });
  expect(parameters["gains/2/b $(x) 'y'*"]).toEqual({
    inputs: ["raw/2/b $(x) 'y'*.uvh5"],
    flags: ['bad/2.txt'],
    output: "out/b $(x) 'y'*.calfits",
  });
  expect(parameters['smooth/1/a11'].context).toEqual(['out/a10.calfits', 'out/a11.calfits']);
  expect(steps.at(-2)?.parameters).toEqual({
    inputs: ['out/a9.calh5', 'out/a10.calh5', 'out/a11.calh5'],
    output: '1.calfits',
    timeScale: 1000,
  });
});

test('products that match the pattern are not taken for raw files', async () => {
  const text =
    'files: raw/*/*.uvh5\nsteps:\n  a: { task: convert, per: file, with: { inputs: $raw, output: raw/$night/$file.x.uvh5 } }';
  expect((await load(text, { 'raw/1/a9.x.uvh5': '' })).steps).toHaveLength(4);
});

const step = (name: string, given: string, more = '') =>
  `\n  ${name}: { task: convert, ${more} with: { ${given} } }`;

test.each([
  [
    `steps:${step('a', 'inputs: $b, output: a.uvh5')}${step('b', 'inputs: a.uvh5, output: b.uvh5')}`,
    /line 2.*cycle: a needs b needs a/,
  ],
  [`steps:${step('a', 'inputs: a.uvh5, output: a.uvh5')}`, /line 2.*cycle/],
  ['steps:\n  a:\n    task: calibrate', /line 3.*no task "calibrate"/],
  ['steps:\n  a:\n    task: run', /line 3.*no task "run"/],
  [
    'steps:\n  a:\n    task: convert\n    with:\n      pols: xx\n      colour: red',
    /line 6.*no parameter "colour"/,
  ],
  [`\nfiles: raw/*.uvfits\nsteps:${step('a', '')}`, /line 2.*no file matches "raw\/\*.uvfits"/],
  [`steps:${step('a', 'inputs: none/*.uvh5, output: a.uvh5')}`, /line 2.*no file matches/],
  [`steps:${step('a', 'inputs: raw/*/*.uvh5')}`, /line 2.*needs a value for "output"/],
  [`steps:${step('a', 'inputs: $nothing, output: a.uvh5')}`, /line 2.*no variable \$nothing/],
  [`steps:${step('a', 'inputs: raw/1, output: $file.uvh5')}`, /line 2.*"per: file"/],
  [`steps:${step('a', 'inputs: raw/1, output: a.uvh5, subarray: many')}`, /line 2.*found "many"/],
  [
    `files: raw/*/*\nsteps:${step('a', 'inputs: $raw, output: a.uvh5', 'per: file,')}`,
    /line 3.*would both write a.uvh5/,
  ],
  [`variables: { x: $x }\nsteps:${step('a', 'output: $x')}`, /line 1.*made from itself/],
  [`steps:${step('a', '', 'pre: file,')}`, /line 2.*found "pre"/],
])('%j is refused with its line', async (text, message) => {
  await expect(load(text)).rejects.toThrow(message);
});

test('any text can be written so that it stays text', () => {
  const signs = fc.string({ unit: fc.constantFrom('$', '*', '?', '{', '}', '/', 'a', '(') });
  fc.assert(
    fc.property(signs, (text) => {
      const pieces = piecesOf(literally(text));
      expect(pieces.every((piece) => 'text' in piece)).toBe(true);
      expect(spellingOf(pieces)).toBe(text);
    }),
  );
});
