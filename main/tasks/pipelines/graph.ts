// A pipeline with its patterns matched and its steps repeated, as plain data. Paths are relative to
// `folder`, unless they were written as absolute paths outside it.
import type { Scope, StepResources } from '../../formats/pipeline/read.ts';

/** An entry under `steps` in the file. */
export interface Stage {
  name: string;
  task: string;
  per: Scope;
  line?: number;
  isIntermediate: boolean;
  resources: StepResources;
  /** The stages that any of its steps waits for. */
  needs: string[];
}

export interface StepInput {
  /** Absent for a step that is only waited for. */
  parameter?: string;
  path: string;
  /** The step that makes it. */
  step?: string;
  /** The `night` or `night/file` that it was gathered from, if the step can go on without that. */
  branch?: string;
}

export interface Step {
  /** `stage`, `stage/night` or `stage/night/file`, and then `/part` if the stage has parts. */
  id: string;
  stage: string;
  task: string;
  night?: string;
  file?: string;
  part?: number;
  /** As the task takes them, if no input fails. */
  parameters: Record<string, unknown>;
  inputs: StepInput[];
  /** As the parameters name them. A task may write others, which its record lists. */
  outputs: string[];
  /** The steps that must end first, well or badly. */
  needs: string[];
}

export interface RawFile {
  night: string;
  file: string;
  path: string;
}

export interface PipelineGraph {
  /** The pipeline's file, its folder, and where its state is kept. All are absolute. */
  file: string;
  folder: string;
  stateFolder: string;
  nights: string[];
  files: RawFile[];
  /** Each stage, and each step, comes after all that it needs. */
  stages: Stage[];
  steps: Step[];
}

export const branchOf = ({ night, file }: Pick<Step, 'night' | 'file'>): string | undefined =>
  file === undefined ? night : `${night}/${file}`;
