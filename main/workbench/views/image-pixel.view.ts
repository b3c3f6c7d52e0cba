import { z } from 'zod';
import { pixelToSky } from '../../science/imaging/wcs.ts';
import { cachedImage, planeSchema } from './images/planes.ts';
import { defineView } from './view.ts';

/** One pixel as the file holds it, and its ICRS position. */
export default defineView({
  parameters: z.object({ plane: planeSchema, column: z.int(), row: z.int() }),
  compute({ plane, column, row }) {
    const image = cachedImage(plane.path);
    const { width, height, wcs } = image.header;
    if (column < 0 || row < 0 || column >= width || row >= height) return null;
    const value = image.readRows(plane, [row, row + 1])[column];
    return { column, row, value, ...pixelToSky(wcs)(column, row) };
  },
});
