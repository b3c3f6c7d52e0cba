import { z } from 'zod';
import { beamSolidAngle, imageOf, pixelsPerBeam } from '../../science/imaging/image.ts';
import { backgroundOf } from '../../science/sources/background.ts';
import { beamInPixels, ellipseOf } from '../../science/sources/ellipses.ts';
import { PixelTally } from '../../science/sources/pixel-tally.ts';
import { fluxUnitOf } from '../../tasks/sources/planes.ts';
import { boxSchema, cachedImage, eachRow, pixelsWithin, planeSchema } from './images/planes.ts';
import { defineView } from './view.ts';

const MOST_SAMPLES = 2 ** 17;

/** Of a plane or a box in it. `sample` holds pixels at even intervals, for a histogram. */
export default defineView({
  parameters: z.object({ plane: planeSchema, box: boxSchema.optional() }),
  compute({ plane, box }, request) {
    const { header } = cachedImage(plane.path);
    const { width, height, wcs, unit } = header;
    const [left, right] = pixelsWithin(box?.x ?? [-1, width], width);
    const rows = pixelsWithin(box?.y ?? [-1, height], height);
    const stride = Math.ceil(((right - left) * (rows[1] - rows[0])) / MOST_SAMPLES) || 1;
    const [tally, picked] = [new PixelTally(), [] as number[]];
    eachRow(plane, rows, request, (pixels, row) => {
      tally.add(pixels.subarray(left, right));
      for (let at = left + (row % stride); at < right; at += stride)
        if (Number.isFinite(pixels[at])) picked.push(pixels[at]);
    });
    const sample = Float32Array.from(picked);
    const { janskys = NaN, isPerPixel } = fluxUnitOf(unit);
    const stated = imageOf(header, plane, sample).beam;
    const beam = stated && beamSolidAngle(stated) > 0 && !isPerPixel ? stated : undefined;
    const { count, sum, least, greatest, deviation } = tally;
    return {
      count,
      least,
      greatest,
      mean: sum / count,
      deviation,
      ...backgroundOf(sample),
      flux: (janskys * sum) / (isPerPixel ? 1 : beam ? pixelsPerBeam(beam, wcs) : NaN),
      beam,
      beamInPixels: beam && ellipseOf(beamInPixels(beam, wcs)),
      sample,
    };
  },
});
