import { z } from 'zod';
import { itrfOffsetToEnu, siteFromGeodetic } from '../../science/astrometry/site.ts';
import { subtract } from '../../science/numerics/vectors.ts';
import { placeSchema } from '../../science/telescopes/design.ts';
import { defineView } from './view.ts';

/** How far a place lies east, north and up of a site. */
export default defineView({
  parameters: z.object({ site: placeSchema, place: placeSchema }),
  compute({ site, place }) {
    const [from, to] = [site, place].map(({ latitude, longitude, height }) =>
      siteFromGeodetic(latitude, longitude, height),
    );
    return itrfOffsetToEnu(from, subtract(to.itrf, from.itrf));
  },
});
