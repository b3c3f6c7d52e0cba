import { entryPoint } from '../framework/modules.ts';
import type { Job } from '../framework/task.ts';
import type { PipelineGraph, Step } from './graph.ts';

export interface Submission {
  graph: PipelineGraph;
  /**
   * The steps that may have work to do, in the graph's order. Start each once those of its `needs`
   * that are among these have ended, well or badly: the step finds out the rest by itself.
   */
  steps: Step[];
  /** The words of the command that runs steps on a node, once their ids are appended. */
  command: string[];
  /** For warnings, and for `checkpoint`, which throws once the run is cancelled. */
  job: Job;
}

/** Something that runs steps elsewhere. Locking, progress, clearing up and the summary are not its work. */
export interface BackEnd {
  /** Throws an `InputError` if it cannot run here. It is called before anything is written. */
  check(graph: PipelineGraph): void | Promise<void>;
  /** Returns once every step has ended, well or badly. */
  run(submission: Submission): Promise<void>;
}

/** @param graphFile the graph as the runner saw it, whatever files have come or gone since */
export function nodeCommand(graph: PipelineGraph, graphFile: string, job: Job): string[] {
  // Nodes have no Electron, so from the desktop they use the command that is installed there.
  const program =
    'electron' in process.versions
      ? ['fringeworks']
      : [process.execPath, entryPoint('hosts/cli/main')];
  const words = ['pipeline', 'step', graph.file, '--graph', graphFile];
  return [...program, ...words, ...(job.overwrite ? ['--overwrite'] : []), '--'];
}
