import { z } from 'zod';
import { parseNumber } from '../../formats/text/numbers.ts';
import { readTable } from '../../formats/text/table.ts';
import { InputError, UsageError } from '../../science/errors.ts';
import type { Random } from '../../science/numerics/random.ts';
import type { FitModel } from '../../science/vlbi/fitting/description.ts';
import { parametersAt } from '../../science/vlbi/fitting/diagnostics.ts';
import { inputArgument, inputOption } from '../framework/parameters.ts';
import type { Job } from '../framework/task.ts';
import { dataArguments } from './observations.ts';
import { openProblem, type VlbiProblem } from './problem.ts';

/** The parameters of a task that takes a model file at given values. */
export const modelParameters = {
  model: inputArgument('the model file (.yaml)'),
  data: dataArguments,
  values: inputOption("a table of name and value, such as a fit's best.csv").optional(),
  set: z
    .array(z.string())
    .optional()
    .describe("values as name=number; others take the model's start, or their prior's median"),
};

export function readValues(file: string): [string, number][] {
  const table = readTable(file, {
    expected: 'a header with name and value',
    isHeader: (keys) => keys.includes('name') && keys.includes('value'),
  });
  const [name, value] = ['name', 'value'].map((key) =>
    table.requiredColumn(new RegExp(`^${key}$`), key),
  );
  return Array.from(table.rows(), (row) => [
    table.text(row, name),
    table.number(row, value, 'a number'),
  ]);
}

function parseSetting(text: string): [string, number] {
  const [name, ...rest] = text.split('=');
  const value = parseNumber(rest.join('=').trim());
  if (value === undefined) throw new UsageError(`--set: expected name=number, found "${text}".`);
  return [name.trim(), value];
}

export function openModelAt(
  { model, data, values, set = [] }: z.output<z.ZodObject<typeof modelParameters>>,
  job: Job,
  { amend, random }: { amend?: (model: FitModel) => FitModel; random?: Random } = {},
): { problem: VlbiProblem; theta: Float64Array } {
  const given = Object.fromEntries([
    ...(values ? readValues(values) : []),
    ...set.map(parseSetting),
  ]);
  const problem = openProblem({ modelFile: model, dataFiles: data }, job.warn, amend);
  for (const path of problem.inputs) job.addInput(path);
  const { prior, logLikelihood } = problem.posterior;
  const drawn = Array.from(random ? prior.draw(random) : [], (value, at): [string, number] => [
    prior.names[at],
    value,
  ]);
  const theta = parametersAt(problem, { ...Object.fromEntries(drawn), ...given });
  if (Number.isFinite(logLikelihood(theta))) return { problem, theta };
  throw new InputError('the sky has no meaning at these values. Look for a negative size.', {
    file: model,
  });
}
