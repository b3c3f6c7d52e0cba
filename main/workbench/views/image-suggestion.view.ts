import { z } from 'zod';
import { ARCSECOND, SPEED_OF_LIGHT } from '../../science/constants.ts';
import { InputError } from '../../science/errors.ts';
import { extent } from '../../science/numerics/indices.ts';
import { imageableRows } from '../../tasks/imaging/input.ts';
import { rounded, spacingsOf } from '../../tasks/imaging/limits.ts';
import { cachedDataset, datasetPaths } from './subjects/datasets.ts';
import { defineView } from './view.ts';

const PIXELS_PER_FRINGE = 3;
const SIZES = [64, 128, 256, 512, 1024];
/** In radians. A wider field takes many w-planes. */
const WIDEST = 0.6;

/** A cell that samples the finest fringe, and a size that spans the primary beam yet is quick. */
export default defineView({
  parameters: z.object({ paths: datasetPaths }),
  compute({ paths }) {
    const { metadata } = cachedDataset(paths);
    const rows = imageableRows(metadata, paths[0]);
    const [, projected] = spacingsOf(metadata, rows);
    if (!(projected > 0))
      throw new InputError('every u and v is zero, so there is nothing to image.', {
        file: paths[0],
      });
    const cell = rounded(1 / projected / PIXELS_PER_FRINGE / ARCSECOND, Math.floor);
    const [lowest] = extent(metadata.channels.frequency);
    const [diameter] = extent(
      metadata.telescope.antennas.map((antenna) => antenna.diameter ?? NaN),
    );
    const beamWidth =
      diameter > 0 && diameter < Infinity ? SPEED_OF_LIGHT / lowest / diameter : WIDEST;
    const pixels = Math.min(WIDEST, 1.5 * beamWidth) / (cell * ARCSECOND);
    const size = SIZES.find((each) => each >= pixels) ?? SIZES[SIZES.length - 1];
    // An array of few wavelengths sees the whole sky in fewer pixels than the least size.
    return { size, cell: Math.min(cell, rounded(1.2 / size / ARCSECOND, Math.floor)) };
  },
});
