import { resolve } from 'node:path';
import { scratchBeside } from '../formats/files/staging.ts';
import { skyFormatFor, writeSky } from '../formats/sky-writers.ts';
import { defineTask, type Job } from './framework/task.ts';
import { counted, labelled } from './framework/wording.ts';
import { transformPlane } from './imaging/gridder.ts';
import { withImagingInput } from './imaging/input.ts';
import { requireRoom } from './imaging/limits.ts';
import { claimFiles, type Product } from './imaging/outputs.ts';
import { imageParameters } from './imaging/parameters.ts';
import { type ImagingRun, runImaging } from './imaging/run.ts';
import type { CleanSummary } from './imaging/tally.ts';
import { simulatePiece } from './simulation/run.ts';
import { describeImage, type ImageDescription, imageLines } from './summaries/image.ts';

interface Imaged extends ImageDescription {
  output: string;
  /** The other files that were written. */
  files: Partial<Record<Exclude<Product, 'image'> | 'components', string>>;
  /** Of those that had any weight, counting each once for all polarizations. */
  visibilityCount: number;
  wPlaneCount: number;
  /** The greatest size of any pixel, and the noise that the median size implies. */
  peakJy: number;
  noiseJy: number;
  clean?: CleanSummary & { componentCount?: number };
}

/** Claims the file at once, and gives the function that writes it. */
function componentOutput(path: string, job: Job): (run: ImagingRun) => number {
  const [format, temporary] = [skyFormatFor(path), job.output(resolve(path))];
  return ({ components }) => {
    const count = writeSky(temporary, format, components, job.warn);
    if (count === 0)
      job.warn('CLEAN found nothing above its threshold, so the sky model is empty.');
    return count;
  };
}

/** Planes, and the several steps of a run, would each repeat their warnings. */
function warningOnce(job: Job): Job {
  const said = new Set<string>();
  return {
    ...job,
    warn(message) {
      if (!said.has(message)) job.warn(message);
      said.add(message);
    },
  };
}

const STOPS = {
  iterations: 'ran out of iterations',
  threshold: 'reached its threshold',
  diverging: 'stopped converging',
};

const janskys = (value: number, unit = 'Jy/beam'): string =>
  `${Number(value.toPrecision(4))} ${unit}`;

export default defineTask({
  name: 'image',
  summary: 'Image visibilities, and deconvolve with CLEAN',
  example:
    'fringeworks image field.ms --size 2048 --cell 1.5 --weight briggs --clean 5000 -o field.fits',
  parameters: imageParameters,
  blocks: { transformPlane, simulatePiece },
  async run(given, job) {
    requireRoom(given, job);
    const claimed = claimFiles(given, job);
    const writeComponents = given.components ? componentOutput(given.components, job) : undefined;
    const scratch = scratchBeside(claimed[0].temporary);
    const run = await withImagingInput(given, scratch, warningOnce(job), (input, own) =>
      runImaging(input, claimed, given, own),
    );
    const [{ path: output }, ...others] = claimed;
    const { visibilityCount, peakJy, noiseJy, clean } = run.tally;
    const result: Imaged = {
      output,
      files: {
        ...Object.fromEntries(others.map(({ product, path }) => [product, path])),
        components: given.components && resolve(given.components),
      },
      ...describeImage(run.header),
      visibilityCount,
      wPlaneCount: run.wPlaneCount,
      peakJy,
      noiseJy,
      clean: clean && { ...clean, componentCount: writeComponents?.(run) },
    };
    return result;
  },
  report(result) {
    const { clean, unit } = result;
    const lines = imageLines(result).filter(
      ([label]) => !['Telescope', 'Unit', 'Projection'].includes(label),
    );
    lines.push([
      'Peak',
      `${janskys(result.peakJy, unit)}, with noise and sidelobes of ${janskys(result.noiseJy, unit)}`,
    ]);
    if (clean) {
      const work = `${counted(clean.iterations, 'iteration')} in ${counted(clean.majorCycles, 'major cycle')}`;
      lines.push([
        'CLEAN',
        `${janskys(clean.modelFluxJy, 'Jy')} from ${work}; ${STOPS[clean.stop]} at ${janskys(clean.residualPeakJy, unit)}`,
      ]);
    }
    const others = Object.values(result.files)
      .filter(Boolean)
      .map((path) => `\nWrote ${path}.`);
    return `Wrote ${result.output} from ${counted(result.visibilityCount, 'visibility', 'visibilities')}.\n${labelled(lines)}${others.join('')}`;
  },
});
