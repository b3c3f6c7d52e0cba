import { z } from 'zod';
import { isoFromJd } from '../../science/astrometry/time.ts';
import { SECONDS_PER_DAY } from '../../science/constants.ts';
import { centreOf, isInLstRange } from '../../science/lst/grid.ts';
import { coverageOf, planBins } from '../../science/lst/plan.ts';
import { binningParameters } from '../../tasks/lst/parameters.ts';
import { cachedSurvey } from './lst/nights.ts';
import { datasetPaths } from './subjects/datasets.ts';
import { defineView } from './view.ts';

export interface Coverage {
  /** With the date of its evening. */
  nights: { night: number; date: string; fileCount: number }[];
  /** In seconds of LST, which run on past 24 h. A gap is one column, however long. */
  edges: Float64Array;
  /** [night][column]: the integrations in a bin, summed over files. NaN where there are none. */
  depths: Float32Array;
  /** [column] */
  isInRange: Uint8Array;
}

const { binSeconds, lstRange } = binningParameters;

/** Which bins each night of some inputs reaches, whichever nights and range are then chosen. */
export default defineView({
  parameters: z.object({ inputs: datasetPaths, binSeconds, lstRange }),
  compute({ inputs, binSeconds, lstRange }, request): Coverage {
    const plan = planBins(cachedSurvey(inputs, request), { binSeconds, groups: 1 });
    const { bins, binCount, firstBin } = plan;
    const edges = [firstBin];
    const places: number[] = [];
    bins.forEach((bin, place) => {
      const unwrapped = bin < firstBin ? bin + binCount : bin;
      if (unwrapped > edges[edges.length - 1]) {
        edges.push(unwrapped);
        places.push(-1);
      }
      edges.push(unwrapped + 1);
      places.push(place);
    });
    const nights = coverageOf(plan);
    return {
      nights: nights.map(({ night, fileCount }) => ({
        night,
        fileCount,
        date: isoFromJd(night).slice(0, 10),
      })),
      edges: Float64Array.from(edges, (edge) => (edge * SECONDS_PER_DAY) / binCount),
      depths: Float32Array.from(
        nights.flatMap(({ depths }) => places.map((place) => depths[place] || NaN)),
      ),
      isInRange: Uint8Array.from(places, (_, column) =>
        Number(!lstRange || isInLstRange(centreOf(edges[column] % binCount, binCount), lstRange)),
      ),
    };
  },
});
