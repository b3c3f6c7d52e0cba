import { z } from 'zod';
import { redundantAgreements } from '../../science/antenna-health/redundant-agreement.ts';
import {
  addSums,
  type BaselineStatistics,
  HEALTH_TILING,
  type HealthTile,
  type Sums,
  sumTile,
} from '../../science/antenna-health/statistics.ts';
import {
  type ArrayHealth,
  HEALTH_DEFAULTS,
  type HealthSettings,
  judgeAntennas,
} from '../../science/antenna-health/verdicts.ts';
import { isAutocorrelation } from '../../science/flagging/tiles.ts';
import { baselineKey } from '../../science/visibilities/axes.ts';
import type { Block } from '../framework/task.ts';
import { forEachTile, type Pass } from './tile-work.ts';

export const healthParameters = {
  deadCorrelation: z
    .number()
    .min(0)
    .max(1)
    .default(HEALTH_DEFAULTS.deadCorrelation)
    .describe(
      "a feed is dead if it correlates less than this, and less than half as well as the array's",
    ),
  outlierSigma: z
    .number()
    .positive()
    .default(HEALTH_DEFAULTS.outlierSigma)
    .describe("how far from the array's median an outlier lies, in σ"),
};

export const healthBlock: Block<HealthTile, Sums[][]> = sumTile;

export async function measureHealth(pass: Pass, settings: HealthSettings): Promise<ArrayHealth> {
  const { dataset, night, job } = pass;
  const { rows, polarizations } = dataset.metadata;
  const baselines = new Map<number, BaselineStatistics>();
  await forEachTile(pass, HEALTH_TILING, async (tile, samples) => {
    const firstRows = tile.series.map((series) => tile.rows[series[0]]);
    const isAuto = firstRows.map((row) => isAutocorrelation(rows, row));
    const found = await job.compute(healthBlock, { samples, tile, isAuto });
    firstRows.forEach((row, index) => {
      const key = baselineKey(rows.antenna1[row], rows.antenna2[row]);
      const known = baselines.get(key);
      if (known) known.sums.forEach((total, place) => addSums(total, found[index][place]));
      else
        baselines.set(key, {
          antennas: [rows.antenna1[row], rows.antenna2[row]],
          sums: found[index],
        });
    });
  });
  const agreements = redundantAgreements(dataset, night, () => job.checkpoint());
  return judgeAntennas({ polarizations, baselines: [...baselines.values()], agreements }, settings);
}
