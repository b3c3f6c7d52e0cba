import { z } from 'zod';
import { shownGains } from './gains/source.ts';
import { type Outline, outlineOf } from './outline.view.ts';
import { datasetPaths } from './subjects/datasets.ts';
import { defineView } from './view.ts';

/** The outline of gains, in which each antenna stands as its autocorrelation. */
export default defineView({
  parameters: z.object({ paths: datasetPaths }),
  compute({ paths }): Outline {
    const { telescope, antennas, channels, times, jones, windowJones } = shownGains(paths).metadata;
    return outlineOf(
      {
        telescope,
        channels,
        baselines: Array.from(antennas.toSorted(), (antenna) => [antenna, antenna]),
        timeJd: times.timeJd,
        integrationTime: times.integrationTime,
        polarizations: windowJones ? [...new Set(Object.values(windowJones))] : jones,
      },
      'uncalib',
    );
  },
});
