import { cachedImage, planeSchema } from './images/planes.ts';
import { defineView } from './view.ts';

export default defineView({
  parameters: planeSchema.pick({ path: true }),
  compute({ path }) {
    const { width, height, wcs, unit, frequencies, polarizations, timesJd } =
      cachedImage(path).header;
    const [a, b, c, d] = wcs.steps;
    // North is up as nearly as flips allow, and east is then anticlockwise from it.
    const flipsRows = d < 0;
    const flipsColumns = a * d - b * c > 0 !== flipsRows;
    return {
      path,
      width,
      height,
      unit,
      frequencies,
      polarizations,
      timesJd,
      flipsRows,
      flipsColumns,
    };
  },
});
