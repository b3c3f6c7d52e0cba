import { pathFrom, spellingOf } from '../../formats/pipeline/pattern.ts';
import type { StageDefinition } from '../../formats/pipeline/read.ts';
import { quoted } from '../../formats/text/decode.ts';
import { parseNumber } from '../../formats/text/numbers.ts';
import { plainName, spelt } from '../../formats/text/spelling.ts';
import type { YamlValue } from '../../formats/text/yaml.ts';
import { findTask, taskNames } from '../framework/catalogue.ts';
import { type Field, fieldsOf, type GivenParameters } from '../framework/parameters.ts';
import type { Task } from '../framework/task.ts';
import type { Bindings, Variables } from './variables.ts';

export interface Setting {
  field: Field;
  source: YamlValue;
}

/** A stage whose task and parameters are known to exist. */
export interface BoundStage {
  definition: StageDefinition;
  task: Task;
  settings: Setting[];
}

const isPipelineTask = (name: string): boolean => /^(run$|pipeline)/.test(name);

export async function bindStage(definition: StageDefinition): Promise<BoundStage> {
  const name = definition.task.text("a task's name").toLowerCase();
  const task = isPipelineTask(name) ? undefined : await findTask(name);
  if (!task) {
    const names = taskNames().filter((known) => !isPipelineTask(known));
    throw definition.task.fault(
      `there is no task ${quoted(name)} that a step can run. The tasks are ${names.join(', ')}.`,
    );
  }
  const fields = fieldsOf(task);
  const settings: Setting[] = [];
  for (const [key, source] of definition.parameters) {
    const field = fields.find((known) => plainName(known.name) === plainName(key));
    if (!field) {
      const keys = fields.map((known) => spelt(known.name, '_')).join(', ');
      throw source.fault(
        `${task.name} has no parameter ${quoted(key)}. Its parameters are ${keys}.`,
      );
    }
    if (settings.some((other) => other.field === field)) {
      throw source.fault('this parameter is given twice. Remove one.');
    }
    settings.push({ field, source });
  }
  return { definition, task, settings };
}

const TRUTHS = new Map(
  Object.entries({
    true: true,
    yes: true,
    on: true,
    1: true,
    false: false,
    no: false,
    off: false,
    0: false,
  }),
);

/** What cannot be converted stays text, for the task's schema to refuse. */
function typed({ type, choices }: Field, text: string): unknown {
  if (type === 'boolean') return TRUTHS.get(text.toLowerCase()) ?? text;
  if (type === 'number')
    return (text.includes(',') ? undefined : parseNumber(text.replaceAll('_', ''))) ?? text;
  return choices?.find((choice) => choice.toLowerCase() === text.toLowerCase()) ?? text;
}

/** A setting that is no input. Where text is wanted, a list is joined by commas, as antennas are. */
export function valueOf(
  { field, source }: Setting,
  bindings: Bindings,
  { variables, folder }: { variables: Variables; folder: string },
): unknown {
  const items = variables.fill(source, bindings);
  if (field.role && items.some((pieces) => pieces.some((piece) => 'wildcard' in piece))) {
    throw source.fault('an output cannot hold * or ?. Name it with $night and $file.');
  }
  const texts = items.map(spellingOf).filter(Boolean);
  if (texts.length === 0) return undefined;
  const convert = (text: string): unknown =>
    field.role ? pathFrom(folder, text) : typed(field, text);
  if (field.isList) return texts.map(convert);
  if (texts.length > 1 && (field.role || field.type !== 'string')) {
    throw source.fault(`expected one value, found ${texts.length}.`);
  }
  return convert(texts.join(','));
}

/** Refuses what the task would, at the line that says it. */
export function checkParameters(
  { definition, task, settings }: BoundStage,
  given: GivenParameters,
): void {
  const issue = task.parameters.safeParse(given).error?.issues[0];
  if (!issue) return;
  const name = issue.path.length > 0 ? String(issue.path[0]) : undefined;
  const source = settings.find(({ field }) => field.name === name)?.source ?? definition.source;
  const cause = issue.message.replace(/^Invalid \w+: /, '').replace(/\.$/, '');
  if (name === undefined) throw source.fault(`${cause}.`);
  if (given[name] !== undefined)
    throw source.fault(`${cause}; found ${JSON.stringify(given[name])}.`);
  const isRequired = fieldsOf(task).some((field) => field.name === name && field.isRequired);
  const key = spelt(name, '_');
  throw source.fault(
    isRequired ? `${task.name} needs a value for "${key}", under "with".` : `${key}: ${cause}.`,
  );
}
