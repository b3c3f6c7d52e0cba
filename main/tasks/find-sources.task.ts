import { z } from 'zod';
import { type FitsImage, withFitsImage } from '../formats/fits-image/read.ts';
import { InputError } from '../science/errors.ts';
import { type Image, isMarkedDirty, type PlaneIndex } from '../science/imaging/image.ts';
import { type Finding, findSources } from '../science/sources/finder.ts';
import { inputArgument, outputOption } from './framework/parameters.ts';
import { defineTask, type Job } from './framework/task.ts';
import { counted } from './framework/wording.ts';
import {
  componentOf,
  figures,
  formatParameter,
  listOutput,
  listSource,
  reportList,
} from './sources/listing.ts';
import {
  chosenPlane,
  fluxUnitOf,
  isEmpty,
  PlaneMean,
  planeParameters,
  readFluxes,
} from './sources/planes.ts';
import { requireRoomToSearch, searchParameters, settingsOf } from './sources/search.ts';
import { describeBeam } from './summaries/image.ts';

function channelMean(file: FitsImage, plane: PlaneIndex, job: Job): Image {
  const count = file.header.frequencies.length;
  const mean = new PlaneMean();
  for (let channel = 0; count > 1 && channel < count; channel++) {
    job.progress((0.8 * channel) / count, 'Averaging channels');
    const image = readFluxes(file, { ...plane, channel });
    if (!isEmpty(image)) mean.add(image);
  }
  return mean.finish() ?? readFluxes(file, plane);
}

function warnOfImage({ unit, beam }: Image, job: Job): void {
  const { janskys, isPerPixel } = fluxUnitOf(unit);
  if (!janskys)
    job.warn(`The image's unit is "${unit}", so its values are given as they are, not in janskys.`);
  if (!beam && !isPerPixel)
    job.warn('The image states no beam, so there are no integrated fluxes or deconvolved sizes.');
}

function warnOfSidelobes({ sources, deepest }: Finding, job: Job): void {
  const doubtful = sources.filter(({ peak, noise }) => peak / noise < deepest).length;
  if (doubtful === 0) return;
  job.warn(
    `The image dips to ${deepest.toFixed(1)} times its noise below the background, so ${counted(doubtful, 'source')} fainter than that may be sidelobes or noise. To leave them out, give --detect ${Math.ceil(deepest)}.`,
  );
}

export default defineTask({
  name: 'find-sources',
  summary: 'Find and measure the sources in a FITS image',
  example: 'fringeworks find-sources field.fits --detect 7 --analyse 4 -o sources.csv',
  parameters: z.object({
    input: inputArgument('a FITS image or cube'),
    output: outputOption(
      'the list: a table (.csv), ds9 regions (.reg) or a sky model (.skyh5, .fits, .yaml, .txt, .osm)',
    ).optional(),
    format: formatParameter,
    ...searchParameters,
    negative: z.boolean().optional().describe('find negative sources too'),
    channel: z
      .int()
      .min(0)
      .optional()
      .describe("a cube's channel, counted from 0; by default the mean of them all"),
    ...planeParameters,
  }),
  run(given, job) {
    const { input, channel } = given;
    const [settings, write] = [settingsOf(given), listOutput(given, job)];
    const { image, isDirty } = withFitsImage(input, (file) => {
      requireRoomToSearch(file.header, job.memoryBytes, input);
      const plane = chosenPlane(file.header, given, input);
      return {
        image:
          channel === undefined
            ? channelMean(file, plane, job)
            : readFluxes(file, { ...plane, channel }),
        isDirty: isMarkedDirty(file.header),
      };
    });
    if (!image.pixels.some(Number.isFinite))
      throw new InputError('every pixel is blank. Give another plane or image.', { file: input });
    warnOfImage(image, job);
    job.progress(0.8, 'Searching');
    const found = findSources(image, settings, () => job.checkpoint());
    if (!given.negative) warnOfSidelobes(found, job);
    if (isDirty && found.sources.length > 1)
      job.warn(
        'This is a dirty image, so fainter sources may be sidelobes of brighter ones. Make it with image --clean to remove those.',
      );
    const { isPerPixel } = fluxUnitOf(image.unit);
    const sources = found.sources.map((source, at) => listSource(source, at, isPerPixel));
    const components = found.sources.map((source, at) =>
      componentOf(source, at, image.frequency, isPerPixel),
    );
    return {
      output: write(sources, components),
      unit: image.unit,
      frequencyHz: image.frequency || undefined,
      beam: image.beam && describeBeam(image.beam),
      backgroundJy: found.level,
      noiseJy: found.noise,
      detectSigma: settings.detect,
      analyseSigma: settings.analyse,
      sources,
    };
  },
  report({ sources, output, unit, noiseJy, backgroundJy, detectSigma }) {
    const rows = sources.map((source) => [
      source.raDeg.toFixed(6),
      source.decDeg.toFixed(6),
      figures(source.peakJy),
      figures(source.fluxJy),
      figures(source.fluxErrorJy, 2),
      source.isResolved
        ? `${figures(source.deconvolvedMajorArcsec, 3)} × ${figures(source.deconvolvedMinorArcsec, 3)}`
        : '-',
    ]);
    return (
      `Found ${counted(sources.length, 'source')} above ${detectSigma}σ, with a background of ${figures(backgroundJy, 3)} and noise of ${`${figures(noiseJy, 3)} ${unit}`.trim()}.` +
      reportList(['RA (°)', 'Dec (°)', 'Peak', 'Flux (Jy)', '±', 'Size (″)'], rows) +
      (output ? `\nWrote ${output}.` : '')
    );
  },
});
