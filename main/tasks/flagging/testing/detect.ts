import { z } from 'zod';
import { withMarkers } from '../../../science/flagging/layers.ts';
import type { VisibilityDataset } from '../../../science/visibilities/dataset.ts';
import { inlineJob } from '../../framework/inline-job.ts';
import { candidateStore } from '../candidate-store.ts';
import { detect, detectionParameters } from '../detection.ts';

/** The flags that the `flag` command gives, with its defaults unless told otherwise. */
export async function detectedFlags(dataset: VisibilityDataset, given: object) {
  const store = candidateStore(dataset.metadata);
  try {
    const findings = await detect(
      dataset,
      z.object(detectionParameters).parse(given),
      store,
      inlineJob(),
    );
    return withMarkers(dataset, [store.mark, ...findings.map(({ mark }) => mark)]).read().flags;
  } finally {
    store.close();
  }
}
