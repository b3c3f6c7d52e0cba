import { join } from 'node:path';
import { expect, test } from 'vitest';
import { withFitsImage } from '../../formats/fits-image/read.ts';
import { readSky } from '../../formats/sky-formats.ts';
import { skyFormatFor, writeSky } from '../../formats/sky-writers.ts';
import { ignoreWarnings } from '../../science/errors.ts';
import { listedSpectrum } from '../../science/sky/component.ts';
import { scratchFolder } from '../../testing/folders.ts';
import { jobHere } from '../simulation/testing/run.ts';
import task from '../spectral-index.task.ts';
import type { IndexList } from './index-lists.ts';
import type { IndexMaps } from './index-maps.ts';
import { painted, writeImage } from './testing/images.ts';

const RATIOS = [1, 1.5, 2];
const BEAMS = RATIOS.map((ratio) => 8 / ratio);
const GAINS = [0.9, 0.7, 0.4];
const named = (name: string) => join(scratchFolder(), name);

const fit = async (inputs: string[], given = {}) =>
  task.run(task.parameters.parse({ inputs, referenceFrequency: 1e9, ...given }), jobHere().job);

/** A source of 3 Jy that is 6″ wide, under a beam that narrows and a primary beam that fades. */
const planes = RATIOS.map((ratio, at) => {
  const width = Math.hypot(6, BEAMS[at]);
  return painted(96, [[40, 50, 3 * ratio ** -0.8 * GAINS[at] * (BEAMS[at] / width) ** 2, width]]);
});
const options = () => ({
  weights: [1, 1, 1],
  primaryBeam: writeImage(
    named('primary.fits'),
    GAINS.map((gain) => painted(96, [], () => gain)),
    [],
  ),
});

test("a map has the source's index in its wings too, though the beam changes", async () => {
  const cube = writeImage(named('cube.fits'), planes, BEAMS);
  const { files } = (await fit([cube], { ...options(), output: named('index.fits') })) as IndexMaps;
  const [index, flux] = [files.index, files.flux].map((path) =>
    withFitsImage(path, (file) => file.readRows()),
  );
  for (const column of [40, 45, 50]) expect(index[50 * 96 + column]).toBeCloseTo(-0.8, 3);
  expect(index[0]).toBeNaN();
  expect(flux[50 * 96 + 40]).toBeCloseTo(3 * 0.64, 3);
});

test('a source is followed through an image for each channel', async () => {
  const inputs = planes.map((plane, at) =>
    writeImage(named('in.fits'), [plane], [BEAMS[at]], { frequencies: [1e9 * RATIOS[at]] }),
  );
  const { components } = (await fit(inputs, { ...options(), sources: true })) as IndexList;
  expect(components).toHaveLength(1);
  expect(components[0].spectralIndex).toBeCloseTo(-0.8, 3);
  expect(components[0].fluxJy).toBeCloseTo(3, 2);
  await expect(fit([inputs[0]], { sources: true })).rejects.toThrow('two frequencies or more');
  await expect(fit(inputs, { sources: true, weights: [1] })).rejects.toThrow(
    'expected 3 --weights',
  );
  const other = writeImage(named('other.fits'), [painted(8, [])], []);
  await expect(fit([...inputs, other], { sources: true })).rejects.toThrow('the same pixels');
});

test("a sky model's lists become power laws", async () => {
  const [input, output] = [named('in.yaml'), named('out.yaml')];
  const spectrum = listedSpectrum(
    'list',
    RATIOS.map((ratio) => [1e9 * ratio, 4 * ratio ** 0.5, 0, 0, 0]),
  );
  writeSky(
    input,
    skyFormatFor(input),
    () => [{ name: 'a', ra: 1, dec: 0, ...spectrum }],
    ignoreWarnings,
  );
  await fit([input], { output });
  const sky = readSky(output);
  expect(sky.spectralIndex[0]).toBeCloseTo(0.5, 6);
  expect(sky.stokes[0] * (1e9 / sky.referenceFrequency[0]) ** 0.5).toBeCloseTo(4, 6);
});
