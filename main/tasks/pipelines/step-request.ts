import { posix } from 'node:path';
import type { FileState, StepRecord } from '../../formats/pipeline/step-record.ts';
import type { Step, StepInput } from './graph.ts';

/** A step as it is to run, now that it is known which of its inputs exist. */
export interface StepRequest {
  id: string;
  task: string;
  parameters: Record<string, unknown>;
  /** The inputs whose content is known already. */
  known: FileState[];
  warnings: string[];
  unreadable: StepRecord['unreadable'];
}

/** How a step ended in this run. */
export interface Ending {
  state: 'run' | 'skipped' | 'failed' | 'blocked';
  /** Why it ran, or what went wrong. */
  reason?: string;
  outputs: FileState[];
  /** The nights or files that it went on without. */
  leftOut?: string[];
  unreadable?: StepRecord['unreadable'];
}

export const hasSucceeded = ({ state }: Ending): boolean => state === 'run' || state === 'skipped';

/** A task may write `OUT.grp1.of2.uvh5` and the like where it was asked for `OUT.uvh5`. */
function writtenFor(path: string, maker: Step | undefined, { outputs }: Ending): string[] {
  if (!maker?.outputs.includes(path) || outputs.some((output) => output.path === path))
    return [path];
  const stem = path.slice(0, path.length - posix.extname(path).length);
  const others = outputs
    .map((output) => output.path)
    .filter((other) => !maker.outputs.includes(other));
  if (others.some((other) => other.startsWith(`${path}/`))) return [path];
  const isOfLongerName = (other: string): boolean =>
    maker.outputs.some(
      (name) => name.length > path.length && other.startsWith(name.slice(0, name.lastIndexOf('.'))),
    );
  const variants = others.filter((other) => other.startsWith(stem) && !isOfLongerName(other));
  return variants.length > 0 ? variants : [path];
}

export type Resolution =
  { lacks: string } | { parameters: Step['parameters']; inputs: StepInput[]; leftOut: string[] };

/**
 * Leaves out each file or night for which a gathered input failed, from all of the step's gathered
 * inputs, so that data and their gains stay paired.
 */
export function resolveInputs(
  step: Step,
  upstream: (id: string) => { step: Step | undefined; ending: Ending },
  unreadable: string[],
): Resolution {
  const lost = new Map<string, string>();
  for (const { step: id, path, branch } of step.inputs) {
    if (!unreadable.includes(path) && (id === undefined || hasSucceeded(upstream(id).ending)))
      continue;
    if (branch === undefined) return { lacks: id ?? path };
    lost.set(branch, id ?? path);
  }
  const lossOf = ({ branch }: StepInput): string | undefined =>
    branch === undefined || lost.size === 0
      ? undefined
      : (lost.get(branch) ?? lost.get(branch.split('/')[0]));
  const inputs = step.inputs.filter((input) => lossOf(input) === undefined);
  const lists = new Map<string | undefined, string[]>(
    inputs.map(({ parameter }) => [parameter, []]),
  );
  const emptied = step.inputs.find(({ parameter }) => !lists.has(parameter));
  if (emptied) return { lacks: lossOf(emptied) ?? emptied.path };
  for (const { parameter, path, step: id } of inputs) {
    const maker = id === undefined ? undefined : upstream(id);
    lists.get(parameter)?.push(...(maker ? writtenFor(path, maker.step, maker.ending) : [path]));
  }
  const parameters = { ...step.parameters };
  for (const [name, paths] of lists)
    if (name !== undefined && Array.isArray(parameters[name])) parameters[name] = paths;
  return { parameters, inputs, leftOut: [...lost.keys()] };
}
