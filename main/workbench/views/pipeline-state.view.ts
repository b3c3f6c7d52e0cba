import { z } from 'zod';
import { readText } from '../../formats/text/decode.ts';
import { InputError } from '../../science/errors.ts';
import type { RawFile, Stage } from '../../tasks/pipelines/graph.ts';
import { loadPipeline } from '../../tasks/pipelines/load.ts';
import { holderOf } from '../../tasks/pipelines/lock.ts';
import { pipelineStatus, type StepStatus } from '../../tasks/pipelines/status.ts';
import { defineView } from './view.ts';

export interface PipelineState {
  asOfMs: number;
  /** By a process other than this one. */
  isRunElsewhere: boolean;
  warnings: string[];
  nights: string[];
  files: RawFile[];
  stages: Stage[];
  /** [step], in columns, since a season has over ten thousand. */
  ids: string[];
  states: StepStatus['state'][];
  reasons: string[];
}

export interface PipelineFault {
  message: string;
  line?: number;
  /** The file's text, if it has any. */
  lines: string[];
}

const MOST_LINES = 5000;

function linesOf(file: string): string[] {
  try {
    return readText(file).split(/\r\n?|\n/, MOST_LINES);
  } catch {
    return [];
  }
}

function faultOf(file: string, { message: whole }: InputError): PipelineFault {
  const message = whole.startsWith(file) ? whole.slice(file.length + 2) : whole;
  const line = /^line (\d+)/.exec(message)?.[1];
  return { message, line: line === undefined ? undefined : Number(line), lines: linesOf(file) };
}

export default defineView({
  parameters: z.object({ pipeline: z.string().min(1), revision: z.number().optional() }),
  async compute(
    { pipeline },
    request,
  ): Promise<{ pipeline: string; state?: PipelineState; fault?: PipelineFault }> {
    const warnings: string[] = [];
    const graph = await loadPipeline(pipeline, (warning) => warnings.push(warning)).catch(
      (error: unknown) => {
        if (error instanceof InputError) return error;
        throw error;
      },
    );
    if (graph instanceof InputError) return { pipeline, fault: faultOf(pipeline, graph) };
    const asOfMs = Date.now();
    const isRunElsewhere = (holderOf(graph.stateFolder)?.processId ?? process.pid) !== process.pid;
    const { steps } = await pipelineStatus(graph, request.checkpoint);
    const { nights, files, stages } = graph;
    const columns = {
      ids: steps.map(({ id }) => id),
      states: steps.map(({ state }) => state),
      reasons: steps.map(({ reason = '' }) => reason.replaceAll(`${graph.folder}/`, '')),
    };
    return {
      pipeline,
      state: { asOfMs, isRunElsewhere, warnings, nights, files, stages, ...columns },
    };
  },
});
