import { z } from 'zod';
import { InputError } from '../../science/errors.ts';
import { ellipseOf } from '../../science/sources/ellipses.ts';
import { findSources } from '../../science/sources/finder.ts';
import { readFluxes } from '../../tasks/sources/planes.ts';
import { searchParameters, settingsOf } from '../../tasks/sources/search.ts';
import { cachedImage, planeSchema } from './images/planes.ts';
import { defineView } from './view.ts';

const MOST_SOURCES = 2000;
const MOST_PIXELS = 4096 ** 2;

/** The brightest sources in a plane, with their outlines in pixels. */
export default defineView({
  parameters: z.object({
    plane: planeSchema,
    ...searchParameters,
    negative: z.boolean().optional(),
  }),
  compute({ plane, ...given }, request) {
    const image = cachedImage(plane.path);
    if (image.header.width * image.header.height > MOST_PIXELS)
      throw new InputError(
        'This image is too large to search as you look. “Save the list…” searches it as a run.',
      );
    const { sources } = findSources(readFluxes(image, plane), settingsOf(given), () =>
      request.checkpoint(),
    );
    return {
      count: sources.length,
      sources: sources.slice(0, MOST_SOURCES).map(({ ra, dec, centre, peak, fit }) => ({
        ra,
        dec,
        centre,
        peak,
        flux: fit?.flux,
        outline: fit && ellipseOf(fit.moments),
      })),
    };
  },
});
