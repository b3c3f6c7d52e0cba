import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { z } from 'zod';
import { readIntensityMap } from '../../formats/intensity-map/read.ts';
import { readTable } from '../../formats/text/table.ts';
import { jdFromUnix } from '../../science/astrometry/time.ts';
import { GAIN_TITLES } from '../../tasks/vlbi/fit-products.ts';
import { type MapPicture, pictureOf } from './fitting/pictures.ts';
import { defineView } from './view.ts';

export interface Gain {
  /** Such as `gain.phase`. */
  quantity: string;
  station: string;
  frequency: number;
  /** The middle of the stretch that it applies to. */
  timeJd: number;
  value: number;
  sd: number;
  isFixed: boolean;
}

export interface Misfit {
  product: string;
  label: string;
  uvDistance: number;
  /** Data less model, over σ. */
  normalised: number;
}

export interface FitProducts {
  mean: MapPicture;
  deviation?: MapPicture;
  misfits: Misfit[];
  gains: Gain[];
}

/** Each row's text in these columns. */
function cellsIn(path: string, keys: string[]): string[][] {
  if (!existsSync(path)) return [];
  const table = readTable(path, {
    expected: `a header with ${keys.join(', ')}`,
    isHeader: (found) => keys.every((key) => found.includes(key)),
  });
  const columns = keys.map((key) => table.requiredColumn(new RegExp(`^${key}$`), key));
  return Array.from(table.rows(), ({ cells }) => columns.map(({ index }) => cells.at(index) ?? ''));
}

function gainsIn(path: string): Gain[] {
  return cellsIn(path, GAIN_TITLES).map(
    ([quantity, station, frequency, start, end, value, sd, fixed]) => ({
      ...{ quantity, station, frequency: Number(frequency), value: Number(value), sd: Number(sd) },
      timeJd: jdFromUnix((Date.parse(start) + Date.parse(end)) / 2000),
      isFixed: fixed === 'true',
    }),
  );
}

function misfitsIn(path: string): Misfit[] {
  return cellsIn(path, ['product', 'stations', 'part', 'uv_distance', 'normalised']).map(
    ([product, stations, part, uvDistance, normalised]) => ({
      product,
      label: `${stations} ${part}`.trim(),
      uvDistance: Number(uvDistance),
      normalised: Number(normalised),
    }),
  );
}

/** What a finished fit wrote, so that it shows even when its data have gone. */
export default defineView({
  parameters: z.object({ folder: z.string().min(1), runId: z.int().optional() }),
  compute({ folder }): FitProducts {
    const deviation = join(folder, 'deviation.fits');
    return {
      mean: pictureOf(readIntensityMap(join(folder, 'mean.fits'))),
      deviation: existsSync(deviation)
        ? { ...pictureOf(readIntensityMap(deviation)), polarization: undefined }
        : undefined,
      misfits: misfitsIn(join(folder, 'residuals.csv')),
      gains: gainsIn(join(folder, 'gains.csv')),
    };
  },
});
