import { resolve } from 'node:path';
import { writeFitsImage } from '../../formats/fits-image/write.ts';
import { UsageError } from '../../science/errors.ts';
import { headerOf } from '../../science/imaging/image.ts';
import { pixelToSky } from '../../science/imaging/wcs.ts';
import { indicesWhere } from '../../science/numerics/indices.ts';
import { median } from '../../science/numerics/medians.ts';
import { backgroundsOf } from '../../science/sources/finder.ts';
import { fitPowerLaw, type PowerLaw } from '../../science/sources/power-law.ts';
import type { Job } from '../framework/task.ts';
import { type BeamDescription, describeBeam } from '../summaries/image.ts';
import { type MatchedCube, withMatchedCube } from './matched-cube.ts';
import { primaryGains } from './primary-gains.ts';
import { settingsOf } from './search.ts';
import { referenceOf, type SpectralParameters } from './spectral-parameters.ts';

const MAPS = ['index', 'indexVariance', 'flux', 'fluxVariance'] as const;
const ENDINGS = ['', '.index-variance', '.flux', '.flux-variance'];

export interface IndexMaps {
  output: string;
  files: Record<(typeof MAPS)[number], string>;
  referenceFrequencyHz: number;
  /** The one that every channel was smoothed to. */
  beam?: BeamDescription;
  pixelCount: number;
  medianIndex: number;
}

/** Of the cube at once. */
const MOST_VALUES = 2 ** 21;

function* pixelFits(
  cube: MatchedCube,
  reference: number,
  given: SpectralParameters,
  job: Job,
): Generator<[number, PowerLaw]> {
  const { file, frequencies, weights, mean } = cube;
  const { width, height } = mean;
  const [{ detect, box }, toSky] = [settingsOf(given), pixelToSky(mean.wcs)];
  const [, backgroundAt] = backgroundsOf(mean, box);
  const step = Math.ceil(MOST_VALUES / (width * frequencies.length));
  for (let start = 0; start < height; start += step) {
    job.progress(0.6 + (0.4 * start) / height, 'Fitting');
    const [end, first] = [Math.min(height, start + step), start * width];
    const bright = indicesWhere((end - start) * width, (at) => {
      const { level, noise } = backgroundAt(first + at);
      return mean.pixels[first + at] - level > detect * noise;
    });
    if (bright.length === 0) continue;
    const planes = frequencies.map((_, channel) => file.readRows({ channel }, [start, end]));
    const positionOf = (at: number): ReturnType<typeof toSky> =>
      toSky(at % width, start + Math.floor(at / width));
    const gains = given.primaryBeam
      ? primaryGains(given.primaryBeam, Array.from(bright, positionOf), frequencies)
      : [];
    for (const [place, at] of bright.entries()) {
      if (place % 4096 === 0) job.checkpoint();
      const spectrum = {
        frequencies,
        weights,
        fluxes: planes.map((plane) => plane[at]),
        beam: gains.at(place),
      };
      const fit = fitPowerLaw(spectrum, reference, given.variances);
      if (fit) yield [first + at, fit];
    }
  }
}

export function mapIndices(given: SpectralParameters, job: Job): IndexMaps {
  const { output } = given;
  if (!output || !/\.fits?$/i.test(output) || given.format)
    throw new UsageError(
      "A cube's maps are written as FITS: give -o NAME.fits. For a list of its sources, give --sources.",
    );
  const paths = ENDINGS.map((ending) => resolve(output.replace(/\.fits?$/i, `${ending}$&`)));
  const temporaries = paths.map((path) => job.output(path));
  return withMatchedCube(given, job, (cube) => {
    const { mean } = cube;
    const frequency = referenceOf(given, cube.frequencies);
    const maps = MAPS.map(() => new Float32Array(mean.pixels.length).fill(NaN));
    let pixelCount = 0;
    for (const [at, fit] of pixelFits(cube, frequency, given, job)) {
      MAPS.forEach((name, map) => (maps[map][at] = fit[name]));
      pixelCount++;
    }
    if (pixelCount === 0)
      job.warn('No pixel could be fitted, so the maps are blank. Try a lower --detect.');
    const units = ['', '', mean.unit, mean.unit && `(${mean.unit})**2`];
    temporaries.forEach((path, map) =>
      writeFitsImage(path, headerOf({ ...mean, frequency, unit: units[map] }), () => maps[map]),
    );
    const [index, indexVariance, flux, fluxVariance] = paths;
    return {
      output: index,
      files: { index, indexVariance, flux, fluxVariance },
      referenceFrequencyHz: frequency,
      beam: mean.beam && describeBeam(mean.beam),
      pixelCount,
      medianIndex: median(maps[0]),
    };
  });
}
