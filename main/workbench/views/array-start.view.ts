import { z } from 'zod';
import { IncompleteLayoutError, LAYOUT_FRAMES } from '../../formats/layouts/text-layout.ts';
import { loadObservatory, observatoryOf } from '../../formats/presets/observatory.ts';
import { siteFromGeodetic } from '../../science/astrometry/site.ts';
import { InputError } from '../../science/errors.ts';
import type { Observatory } from '../../science/planning/observatory.ts';
import {
  type Design,
  designOf,
  dishesAt,
  placeSchema,
  telescopeOfDesign,
} from '../../science/telescopes/design.ts';
import {
  generateLayout,
  PATTERN_KINDS,
  patternSettings,
} from '../../science/telescopes/generators.ts';
import { resolveSetUp } from './subjects/set-up.ts';
import { subjectSchema } from './subjects/subject.ts';
import { defineView } from './view.ts';

const parameters = z.union([
  z.object({
    source: z.string(),
    site: placeSchema.optional(),
    frame: z.enum(LAYOUT_FRAMES).optional(),
  }),
  z.object({ pattern: patternSettings.extend({ kind: z.enum(PATTERN_KINDS) }), site: placeSchema }),
  subjectSchema,
]);

/** Every pair is grouped again after each edit. */
const MOST_ANTENNAS = 1024;

export type Origin = z.input<typeof parameters>;

export interface Start {
  design: Design;
  observatory: Omit<Observatory, 'telescope'>;
}

export interface Question {
  needs: IncompleteLayoutError['needs'];
  cause: string;
}

function observatoryFrom(origin: z.output<typeof parameters>): Observatory {
  if ('paths' in origin) return loadObservatory(origin.paths[0]);
  if ('setUp' in origin) return observatoryOf(resolveSetUp(origin.setUp).observation.telescope);
  if ('source' in origin) {
    const { source, site, frame } = origin;
    const place = site && siteFromGeodetic(site.latitude, site.longitude, site.height);
    return loadObservatory(source, { site: place, frame });
  }
  const { pattern, site } = origin;
  const antennas = dishesAt(generateLayout(pattern), pattern.diameter);
  const name = pattern.kind[0].toUpperCase() + pattern.kind.slice(1);
  return observatoryOf(telescopeOfDesign({ name, site, antennas }));
}

/** An array to edit, or what must first be said about its file. */
export default defineView({
  parameters,
  compute(origin): Start | Question {
    try {
      const { telescope, ...observatory } = observatoryFrom(origin);
      const count = telescope.antennas.length;
      if (count > MOST_ANTENNAS)
        throw new InputError(
          `Expected up to ${MOST_ANTENNAS} antennas to edit, found ${count}. The layout command takes more.`,
        );
      return { design: designOf(telescope), observatory };
    } catch (error) {
      if (!(error instanceof IncompleteLayoutError)) throw error;
      return { needs: error.needs, cause: error.message };
    }
  },
});
