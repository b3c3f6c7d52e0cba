import { createHash } from 'node:crypto';
import { resolve } from 'node:path';
import { z } from 'zod';
import { ignoreWarnings } from '../../science/errors.ts';
import { loadPipeline } from '../../tasks/pipelines/load.ts';
import { pipelineStatus } from '../../tasks/pipelines/status.ts';
import {
  type Arrival,
  arrivalsOf,
  lastChangeOf,
  sourcesOf,
  stepsClearOf,
} from '../../tasks/watching/arrivals.ts';
import { defineView } from './view.ts';

export interface Look {
  arriving: Arrival[];
  /** Changes with the pipeline, with its complete inputs, and with which are arriving. */
  signature: string;
  /** Whether the signature is new, and steps that could run now have work to do. */
  isDue: boolean;
}

/** One look at a watched pipeline's files. */
export default defineView({
  parameters: z.object({
    pipeline: z.string().min(1),
    settleSeconds: z.number().min(0),
    known: z.string().optional(),
  }),
  async compute({ pipeline, settleSeconds, known }, request): Promise<Look> {
    const graph = await loadPipeline(pipeline, ignoreWarnings);
    const now = Date.now();
    const changes = [graph.file, ...sourcesOf(graph)].map(
      (path) => [path, lastChangeOf(resolve(graph.folder, path))] as const,
    );
    const arriving = await arrivalsOf(graph, settleSeconds, now);
    const held = new Set(arriving.map(({ path }) => path));
    const signature = createHash('sha1')
      .update(JSON.stringify(changes.map((change) => (held.has(change[0]) ? change[0] : change))))
      .digest('hex');
    if (signature === known) return { arriving, signature, isDue: false };
    const clear = new Set(stepsClearOf(graph, graph.steps, arriving).map(({ id }) => id));
    const { steps } = await pipelineStatus(graph, request.checkpoint);
    const isDue = steps.some(
      ({ id, state }) => clear.has(id) && !/done|failed|blocked/.test(state),
    );
    return { arriving, signature, isDue };
  },
});
