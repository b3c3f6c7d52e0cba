import { z } from 'zod';
import { inputArgument } from './framework/parameters.ts';
import { defineTask } from './framework/task.ts';
import { loadPipeline } from './pipelines/load.ts';
import { pipelineStatus, type StepStatus } from './pipelines/status.ts';
import { failureLines, stageTable } from './pipelines/summary.ts';

const NONE = { done: 0, running: 0, waiting: 0, stale: 0, failed: 0, blocked: 0 };

export default defineTask({
  name: 'pipeline status',
  summary: "Show which of a pipeline's steps are done, running, stale or failed",
  example: 'fringeworks pipeline status pipeline.yaml',
  parameters: z.object({ pipeline: inputArgument('the YAML file') }),
  async run({ pipeline }, job) {
    const graph = await loadPipeline(pipeline, job.warn);
    const status = await pipelineStatus(graph, job.checkpoint);
    const stages = graph.stages.map(({ name }) => {
      const counts = { name, ...NONE };
      status.steps.forEach(
        ({ state }, at) => (counts[state] += Number(graph.steps[at].stage === name)),
      );
      return counts;
    });
    return { ...status, stages };
  },
  report({ isRunning, stages, steps }) {
    const failures = steps.flatMap(({ id, state, reason = '' }) =>
      state === 'failed' ? { step: id, error: reason } : [],
    );
    const table = stageTable(stages, Object.keys(NONE) as StepStatus['state'][]);
    return [
      ...table,
      ...failureLines(failures),
      '',
      isRunning ? 'A run is under way.' : 'No run is under way.',
    ].join('\n');
  },
});
