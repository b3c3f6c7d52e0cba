import { z } from 'zod';
import { withMarkers } from '../../../science/flagging/layers.ts';
import type { VisibilityDataset } from '../../../science/visibilities/dataset.ts';
import type { Job } from '../../framework/task.ts';
import { candidateStore } from '../candidate-store.ts';
import { detect, detectionParameters } from '../detection.ts';

/** A job that computes on the calling thread and writes straight to its outputs. */
export function inlineJob(warnings: string[] = []): Job {
  const job: Job = {
    threads: 1,
    memoryBytes: 1e9,
    checkpoint: () => undefined,
    progress: () => undefined,
    warn: (message) => void warnings.push(message),
    addInput: () => undefined,
    output: (path) => path,
    compute: async (block, input) => block(input, job),
  };
  return job;
}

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
