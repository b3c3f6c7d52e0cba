import { siteFromItrf } from '../../science/astrometry/site.ts';
import { add } from '../../science/numerics/vectors.ts';
import { designSchema, telescopeOfDesign } from '../../science/telescopes/design.ts';
import { defineView } from './view.ts';

/** Where on the Earth each antenna stands. */
export default defineView({
  parameters: designSchema,
  compute(design) {
    const { site, antennas } = telescopeOfDesign(design);
    return antennas.map(({ number, name, position }) => {
      const { latitude, longitude, height } = siteFromItrf(add(site.itrf, position));
      return { number, name, latitude, longitude, height };
    });
  },
});
