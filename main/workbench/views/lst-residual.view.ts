import { z } from 'zod';
import { earthOrientation } from '../../formats/iers/table.ts';
import { InputError } from '../../science/errors.ts';
import { binnedMetadata } from '../../science/lst/metadata.ts';
import { type BinPlan, coverageOf, placed } from '../../science/lst/plan.ts';
import { datasetFromBlock } from '../../science/visibilities/dataset.ts';
import { binnedTrackSchema, binNight, trackPlan } from './lst/nights.ts';
import { FileCache } from './subjects/file-cache.ts';
import { defineView } from './view.ts';
import { frame, type Waterfall, waterfallOf } from './waterfall.view.ts';
import { comparedStrip } from './waterfalls/comparison.ts';
import { stripOf } from './waterfalls/strip.ts';
import { cachedTrack, type Track, trackOf } from './waterfalls/track.ts';

/** Filled once the night has been binned, so that zooming reads nothing. */
const nights = new FileCache<{ track?: Track }>(2);

function reachedBy(plan: BinPlan, night: number): BinPlan {
  const depths = coverageOf(plan).find((each) => each.night === night)?.depths;
  const bins = plan.bins.filter((_, place) => depths?.[place]);
  if (bins.length === 0) throw new InputError(`Night ${night} has no data in these bins.`);
  return { ...plan, ...placed(bins, plan.binCount) };
}

/** One night, rephased and binned on its own, less the mean of all. */
export default defineView({
  parameters: z.object({
    run: binnedTrackSchema,
    binned: z.string().min(1),
    night: z.int(),
    frame,
  }),
  async compute({ run, binned, night, frame: view }, request): Promise<Waterfall> {
    const { baseline, polarization } = run;
    const held = nights.get(JSON.stringify([run, night]), () => ({ value: {}, paths: run.inputs }));
    if (!held.track) {
      const plan = reachedBy(trackPlan(run, request), night);
      const block = await binNight(plan, night, run.rephase, request);
      const dataset = datasetFromBlock(binnedMetadata(plan, earthOrientation()), block);
      held.track = trackOf(dataset, baseline, polarization);
    }
    const means = stripOf(cachedTrack({ paths: [binned], baseline, polarization }));
    return waterfallOf(
      comparedStrip(stripOf(held.track), means, 'difference', 'lst'),
      view,
      request,
    );
  },
});
