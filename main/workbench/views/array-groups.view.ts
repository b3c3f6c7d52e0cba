import { z } from 'zod';
import { subtract } from '../../science/numerics/vectors.ts';
import { designSchema } from '../../science/telescopes/design.ts';
import type { Baseline } from '../../science/visibilities/axes.ts';
import { groupRedundant } from '../../science/visibilities/redundancy/groups.ts';
import { defineView } from './view.ts';

/** The redundant groups of a design's cross-correlations, the largest first. */
export default defineView({
  parameters: z.object({ design: designSchema, tolerance: z.number().positive() }),
  compute({ design: { antennas }, tolerance }, request) {
    const pairs = antennas.flatMap((first, place) =>
      antennas.slice(place + 1).map((second) => [first, second]),
    );
    request.checkpoint();
    const groups = groupRedundant(
      pairs.map(([first, second]): Baseline => [first.number, second.number]),
      pairs.map(([first, second]) => subtract(second.eastNorthUp, first.eastNorthUp)),
      { tolerance },
    ).sort((a, b) => b.baselines.length - a.baselines.length);
    return {
      east: Float32Array.from(groups.map(({ vector }) => vector[0])),
      north: Float32Array.from(groups.map(({ vector }) => vector[1])),
      sizes: Int32Array.from(groups.map(({ baselines }) => baselines.length)),
      /** [baseline][antenna1, antenna2], group after group. */
      members: Int32Array.from(groups.flatMap(({ baselines }) => baselines.flat())),
    };
  },
});
