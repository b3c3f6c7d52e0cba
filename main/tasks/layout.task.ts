import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { z } from 'zod';
import { knownTelescope } from '../formats/known-telescopes.ts';
import { LAYOUT_FRAMES } from '../formats/layouts/text-layout.ts';
import { formatArray, LAYOUT_FORMATS } from '../formats/layouts/write-array.ts';
import { loadObservatory, observatoryOf } from '../formats/presets/observatory.ts';
import { quoted } from '../formats/text/decode.ts';
import { parseNumber } from '../formats/text/numbers.ts';
import { writePieces } from '../formats/text/writing.ts';
import { type Site, siteFromGeodetic, siteInDegrees } from '../science/astrometry/site.ts';
import { DEGREE } from '../science/constants.ts';
import { UsageError } from '../science/errors.ts';
import { norm, subtract } from '../science/numerics/vectors.ts';
import type { Observatory } from '../science/planning/observatory.ts';
import { dishesAt, telescopeOfDesign } from '../science/telescopes/design.ts';
import {
  generateLayout,
  PATTERN_KINDS,
  patternSettings,
} from '../science/telescopes/generators.ts';
import type { Antenna } from '../science/telescopes/telescope.ts';
import { outputOption } from './framework/parameters.ts';
import { defineTask, type Job } from './framework/task.ts';
import { labelled } from './framework/wording.ts';

const schema = z.object({
  source: z
    .string()
    .min(1)
    .meta({
      description: `A preset, a layout or data file, or a pattern: ${PATTERN_KINDS.join(', ')}`,
      positional: true,
    }),
  output: outputOption('The layout to write').optional(),
  format: z.enum(LAYOUT_FORMATS).optional().describe('By default casa for .cfg, or else itrf'),
  site: z
    .string()
    .optional()
    .describe(
      'For offsets and patterns: a telescope, or LATITUDE,LONGITUDE[,HEIGHT] in degrees and metres',
    ),
  frame: z.enum(LAYOUT_FRAMES).optional().describe("What a file's numbers are, if it does not say"),
  ...patternSettings.shape,
});

function siteOf(text: string): Site {
  const known = knownTelescope(text)?.site;
  if (known) return known;
  const numbers = text.split(',').map((part) => parseNumber(part.trim()) ?? NaN);
  const [latitude, longitude, height = 0] = numbers;
  const isOnTheGround =
    Math.abs(latitude) <= 90 && Math.abs(longitude) <= 360 && Math.abs(height) <= 1e4;
  if (isOnTheGround && numbers.length <= 3)
    return siteFromGeodetic(latitude * DEGREE, longitude * DEGREE, height);
  throw new UsageError(
    `--site: expected a known telescope, or degrees and metres such as -30.72,21.43,1050; found ${quoted(text)}.`,
  );
}

function observatoryFrom(parameters: z.output<typeof schema>, job: Job): Observatory {
  const { source, frame, diameter } = parameters;
  const site = parameters.site === undefined ? undefined : siteOf(parameters.site);
  const kind = PATTERN_KINDS.find((known) => known === source.toLowerCase());
  if (!kind) {
    if (existsSync(source)) job.addInput(resolve(source));
    return loadObservatory(source, { site, frame, warn: (message) => job.warn(message) });
  }
  if (!site) throw new UsageError('Say where the array stands, with --site.');
  const antennas = dishesAt(generateLayout({ ...parameters, kind }), diameter);
  return observatoryOf(telescopeOfDesign({ name: kind, site, antennas }));
}

function baselineRange(antennas: Antenna[], job: Job): number[] {
  let [shortest, longest] = [Infinity, 0];
  antennas.forEach(({ position }, first) => {
    job.checkpoint();
    for (let second = 0; second < first; second++) {
      const length = norm(subtract(position, antennas[second].position));
      shortest = Math.min(shortest, length);
      longest = Math.max(longest, length);
    }
  });
  return [Math.min(shortest, longest), longest];
}

export default defineTask({
  name: 'layout',
  summary: "Describe, convert or generate an array's layout",
  example: 'fringeworks layout hexagon --side 4 --spacing 14.6 --site hera -o hex37.csv',
  parameters: schema,
  run(parameters, job) {
    const { output, format = /\.cfg$/i.test(output ?? '') ? 'casa' : 'itrf' } = parameters;
    const { title, telescope, elementSize } = observatoryFrom(parameters, job);
    const { site, antennas } = telescope;
    if (output) writePieces(job.output(output), [formatArray(telescope, format, elementSize)]);
    const [shortestBaselineM, longestBaselineM] = baselineRange(antennas, job);
    return {
      telescope: title,
      site: siteInDegrees(site),
      antennaCount: antennas.length,
      baselineCount: (antennas.length * (antennas.length - 1)) / 2,
      shortestBaselineM,
      longestBaselineM,
      output: output ?? null,
    };
  },
  report({ site, output, ...array }) {
    const lengths = `${array.shortestBaselineM.toFixed(2)} m to ${array.longestBaselineM.toFixed(2)} m`;
    const degrees = `${site.latitudeDeg.toFixed(8)}°, ${site.longitudeDeg.toFixed(8)}°`;
    const facts = labelled([
      ['Telescope', array.telescope],
      ['Site', `${degrees}, ${site.heightM.toFixed(3)} m`],
      ['Antennas', String(array.antennaCount)],
      ['Baselines', array.baselineCount > 0 ? `${array.baselineCount}, from ${lengths}` : '0'],
    ]);
    return output ? `${facts}\nWrote ${output}` : facts;
  },
});
