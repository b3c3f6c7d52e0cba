import { z } from 'zod';
import type { ArrayHealth } from '../../science/antenna-health/verdicts.ts';
import { nightOf } from '../../science/flagging/tiles.ts';
import { healthParameters, measureHealth } from '../../tasks/flagging/health.ts';
import { passOf, Stage } from './flagging/stage.ts';
import { flaggedDataset, sourceSchema } from './subjects/datasets.ts';
import { defineView } from './view.ts';

const measuring = new Stage<ArrayHealth>();

export default defineView({
  parameters: sourceSchema.extend({ settings: z.object(healthParameters) }),
  async compute({ settings, ...source }, request): Promise<ArrayHealth> {
    const dataset = flaggedDataset(source);
    const health = await measuring.get(dataset, settings, () =>
      measureHealth(passOf(dataset, nightOf(dataset.metadata), request), settings),
    );
    return { ...health, feeds: health.feeds.map((feed) => ({ ...feed, spectrum: undefined })) };
  },
});
