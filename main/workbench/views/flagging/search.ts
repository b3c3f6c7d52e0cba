import { z } from 'zod';
import { type OpenedGains, openGains } from '../../../formats/gain-formats.ts';
import { InputError, UsageError } from '../../../science/errors.ts';
import { outlierParameters, sustainedParameters } from '../../../tasks/flagging/settings.ts';
import { cachedDataset } from '../subjects/datasets.ts';
import { FileCache } from '../subjects/file-cache.ts';
import { type PlaneAxes, planeAxes, viewportSchema } from './picture.ts';

/** A search for outliers, in the words of the task `flag`. */
export const searchParameters = {
  settings: z
    .object({
      method: z.enum(['xrfi', 'sumthreshold']),
      ...outlierParameters,
      ...sustainedParameters,
    })
    .refine(
      ({ halfTimes, halfChannels }) => halfTimes + halfChannels > 0,
      'the median window must reach beyond one sample',
    ),
  searched: z.enum(['visibilities', 'gains', 'chi2']),
  gains: z.array(z.string().min(1)).optional(),
  viewport: viewportSchema,
};

const opened = new FileCache<OpenedGains>(1);

/** The cache owns the gains. */
export function gainsBeside(
  dataPaths: string[],
  paths: string[] = [],
): { gains: OpenedGains; axes: PlaneAxes } {
  if (paths.length === 0) throw new UsageError("Choose the night's gains, at the right.");
  const gains = opened.get(JSON.stringify(paths), () => {
    const value = openGains(paths);
    return { value, paths, release: () => value.close() };
  });
  const { times, channels } = gains.metadata;
  const axes = planeAxes(times.timeJd, times.integrationTime, channels);
  const [from, to] = [axes.times.low[0], axes.times.high[times.timeJd.length - 1]];
  if (cachedDataset(dataPaths).metadata.rows.timeJd.some((jd) => jd >= from && jd <= to))
    return { gains, axes };
  const cause = `these gains are for JD ${from.toFixed(4)} to ${to.toFixed(4)}, when the dataset has no data.`;
  throw new InputError(`${cause} Choose the same night's.`, { file: paths[0] });
}
