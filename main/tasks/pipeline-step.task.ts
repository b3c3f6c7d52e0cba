import { readFileSync } from 'node:fs';
import { z } from 'zod';
import { onFile } from '../formats/files/access.ts';
import { InputError } from '../science/errors.ts';
import { inputArgument, inputOption } from './framework/parameters.ts';
import { defineTask } from './framework/task.ts';
import type { PipelineGraph } from './pipelines/graph.ts';
import { loadPipeline } from './pipelines/load.ts';
import { runHere, stepsNamed } from './pipelines/run-here.ts';
import { reportSummary, summarise } from './pipelines/summary.ts';

function readGraph(file: string): PipelineGraph {
  const text = onFile(file, () => readFileSync(file, 'utf8'));
  try {
    const graph = JSON.parse(text) as PipelineGraph;
    if (Array.isArray(graph.steps) && Array.isArray(graph.stages)) return graph;
  } catch {
    // It is refused below.
  }
  throw new InputError('expected the graph that "run" writes for a cluster. Leave out --graph.', {
    file,
  });
}

export default defineTask({
  name: 'pipeline step',
  summary: "Run some of a pipeline's steps here, as a node of a cluster does",
  example: 'fringeworks pipeline step pipeline.yaml redcal/2458098',
  parameters: z.object({
    pipeline: inputArgument('the YAML file'),
    steps: z
      .array(z.string().min(1))
      .min(1)
      .meta({ description: 'the steps; those that they need must have run', positional: true }),
    graph: inputOption(
      'the steps as "run" listed them, to use instead of matching the patterns again',
    ).optional(),
  }),
  async run(given, job) {
    const graph = given.graph
      ? readGraph(given.graph)
      : await loadPipeline(given.pipeline, job.warn);
    return summarise(
      graph,
      await runHere(graph, { steps: stepsNamed(graph, given.steps), isNode: true }, job),
    );
  },
  report: reportSummary,
  isFailure: ({ steps }) => steps.failed + steps.blocked > 0,
});
