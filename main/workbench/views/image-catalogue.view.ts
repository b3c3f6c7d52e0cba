import { z } from 'zod';
import { type Pixel, skyToPixel } from '../../science/imaging/wcs.ts';
import { cachedImage } from './images/planes.ts';
import { chosenSky, skyChoice } from './skies/choice.ts';
import { defineView } from './view.ts';

const MOST_SOURCES = 2000;

/** The brightest of a catalogue's components that lie on an image. */
export default defineView({
  parameters: z.object({ path: z.string().min(1), sky: skyChoice }),
  compute({ path, sky: choice }, request) {
    const { width, height, wcs } = cachedImage(path).header;
    const [{ sky }, toPixel] = [chosenSky(choice), skyToPixel(wcs)];
    const within: { at: number; centre: Pixel }[] = [];
    for (let at = 0; at < sky.ra.length && !sky.healpix; at++) {
      if (at % 4096 === 0) request.checkpoint();
      const centre = toPixel({ ra: sky.ra[at], dec: sky.dec[at] });
      if (
        centre[0] > -0.5 &&
        centre[1] > -0.5 &&
        centre[0] < width - 0.5 &&
        centre[1] < height - 0.5
      )
        within.push({ at, centre });
    }
    return within
      .sort((a, b) => Math.abs(sky.stokes[4 * b.at]) - Math.abs(sky.stokes[4 * a.at]))
      .slice(0, MOST_SOURCES)
      .map(({ at, centre }) => ({ name: sky.names[at], centre }));
  },
});
