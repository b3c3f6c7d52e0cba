// The worked example of the SKA's fast-imaging prototype, fastimgproto.

import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { earthOrientation } from '../../formats/iers/table.ts';
import { loadObservatory } from '../../formats/presets/observatory.ts';
import { writeSimulationFiles } from '../../formats/pyuvsim/write.ts';
import { standardBeam } from '../../science/beams/beam.ts';
import { ARCSECOND, DEGREE, SPEED_OF_LIGHT } from '../../science/constants.ts';
import { peakOf } from '../../science/imaging/clean.ts';
import { pixelToSky } from '../../science/imaging/wcs.ts';
import { metadataOf } from '../../science/simulation/metadata.ts';
import {
  evenObservation,
  fitBeams,
  icrsCentre,
  phasedTo,
} from '../../science/simulation/observation.ts';
import { collectSky } from '../../science/sky/component.ts';
import { datasetFromBlock } from '../../science/visibilities/dataset.ts';
import { hasRealData, realData, scratchFolder } from '../../testing/folders.ts';
import simulate from '../simulate.task.ts';
import { jobHere } from '../simulation/testing/run.ts';
import { imaged, pointsAt, saved } from './testing/imaging.ts';

const SETTINGS = { size: 1024, cell: 1 };

/** MeerKAT at 3 GHz, from an hour before transit to an hour after. */
function example(timeCount: number) {
  const sky = collectSky(
    [
      [0, -30, 1],
      [0.01, -29.99, 0.4],
    ].map(([ra, dec, flux]) => ({
      name: `s${flux}`,
      ra: ra * DEGREE,
      dec: dec * DEGREE,
      stokes: [flux, 0, 0, 0],
      referenceFrequency: 3e9,
      spectralIndex: 0,
    })),
  );
  const instrument = fitBeams(loadObservatory('meerkat').telescope, [
    standardBeam({ kind: 'uniform' }),
  ]);
  const sampling = { startJd: 2_457_755.118, timeCount, integrationTime: 800 };
  const band = { startFrequency: 3e9, channelCount: 1, channelWidth: 1e6 };
  return phasedTo(evenObservation(instrument, sky, { ...sampling, ...band }), icrsCentre(0, -30));
}

/** The brightest pixel, and the brightest that is more than twenty rows from it. */
function twoPeaks(pixels: Float32Array) {
  const first = pixels.indexOf(peakOf(pixels));
  const rest = pixels.map((value, at) => (Math.abs(at - first) > 20 * 1024 ? value : 0));
  return [first, rest.indexOf(peakOf(rest))].map((at) => [at % 1024, at >> 10]);
}

test('two simulated sources are at its pixels, whose rows count from the north', async () => {
  const folder = scratchFolder();
  const [obsparam, output] = [
    writeSimulationFiles(example(10), join(folder, 'set-up')),
    join(folder, 'out.uvh5'),
  ];
  await simulate.run(simulate.parameters.parse({ obsparam, output }), jobHere().job);
  for (const kernel of ['semicircle', 'gaussian-sinc'] as const) {
    const { read, at } = await imaged(output, {
      ...SETTINGS,
      kernel,
      ignoreW: kernel !== 'semicircle',
    });
    const { pixels, wcs } = read();
    const peaks = twoPeaks(pixels);
    expect(peaks.map(([column, row]) => [column, 1024 - row])).toEqual([
      [512, 512],
      [481, 476],
    ]);
    expect(Math.abs(at(peaks[0]) - 1.0024)).toBeLessThan(0.02);
    expect(Math.abs(at(peaks[1]) - 0.4017)).toBeLessThan(0.02);
    expect(pixelToSky(wcs)(481, 548).dec / DEGREE).toBeCloseTo(-29.99, 4);
  }
}, 30_000);

/** Of an archive whose arrays are stored as they are. */
function arrayIn(archive: Buffer, name: string, length: number) {
  const magic = archive.indexOf('NUMPY', archive.indexOf(`${name}.npy`));
  const start = magic + 9 + archive.readUInt16LE(magic + 7);
  return Float64Array.from({ length }, (_, at) => archive.readDoubleLE(start + 8 * at));
}

test.skipIf(!hasRealData)(
  'in its own sample, a transient is left once the two are subtracted',
  async () => {
    const archive = readFileSync(realData('imaging', 'simple_vis.npz'));
    const observation = example(1);
    observation.baselines = observation.baselines.filter(([first, second]) => first !== second);
    const metadata = metadataOf({ ...observation, polarizations: ['pI'] }, earthOrientation());
    metadata.rows.uvw = arrayIn(archive, 'uvw_lambda', 3 * 2016).map(
      (turns) => (turns * SPEED_OF_LIGHT) / 3e9,
    );
    const listed = arrayIn(archive, 'skymodel', 6);
    const sources = [0, 3].map((at) => [
      512 - listed[at] / ARCSECOND,
      512 + listed[at + 1] / ARCSECOND,
      listed[at + 2],
    ]);
    const { block, dataset: model } = pointsAt(metadata, { size: 1024, cell: ARCSECOND }, sources);
    const input = saved(
      datasetFromBlock(metadata, { ...block, data: arrayIn(archive, 'vis', 2 * 2016) }),
    );
    const { read, at } = await imaged(input, { ...SETTINGS, subtractVisibilities: [saved(model)] });
    // It is 0.05° south and west of the centre.
    expect(twoPeaks(read().pixels)[0]).toEqual([668, 332]);
    for (const source of sources) expect(Math.abs(at(source))).toBeLessThan(0.05);
  },
);
