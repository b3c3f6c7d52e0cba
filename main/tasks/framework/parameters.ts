import { resolve } from 'node:path';
import { z } from 'zod';
import { UsageError } from '../../science/errors.ts';
import { spelt } from '../../formats/text/spelling.ts';
import type { Task } from './task.ts';

const path = z.string().min(1, 'expected a path');

/** An input given without a flag. */
export const inputArgument = (description: string): z.ZodString =>
  path.meta({ description, role: 'input', positional: true });

/** One or more inputs given without a flag. It must be the last such parameter. */
export const inputArguments = (description: string): z.ZodArray<z.ZodString> =>
  z.array(path).min(1).meta({ description, role: 'input', positional: true });

export const inputOption = (description: string): z.ZodString =>
  path.meta({ description, role: 'input' });

export const inputOptions = (description: string): z.ZodArray<z.ZodString> =>
  z.array(path).min(1).meta({ description, role: 'input' });

/** The parameter called `output` is also `-o`. */
export const outputOption = (description: string): z.ZodString =>
  path.meta({ description, role: 'output' });

/** A parameter as a command line or a form needs it. */
export interface Field {
  name: string;
  flag: string;
  description: string;
  type: 'string' | 'number' | 'boolean';
  isList: boolean;
  isRequired: boolean;
  isPositional: boolean;
  role?: 'input' | 'output';
  choices?: string[];
  default?: unknown;
}

interface PropertySchema {
  type?: string;
  items?: PropertySchema;
  description?: string;
  enum?: string[];
  default?: unknown;
  role?: Field['role'];
  positional?: boolean;
}

const knownFields = new WeakMap<Task, Field[]>();

export function fieldsOf(task: Task): Field[] {
  const fields = knownFields.get(task) ?? describeFields(task);
  knownFields.set(task, fields);
  return [...fields];
}

function describeFields(task: Task): Field[] {
  const schema = z.toJSONSchema(task.parameters, { io: 'input' });
  const properties = (schema.properties ?? {}) as Record<string, PropertySchema>;
  return Object.entries(properties).map(([name, property]) => {
    const element = property.items ?? property;
    const type = element.type === 'integer' ? 'number' : element.type;
    return {
      name,
      flag: `--${spelt(name, '-')}`,
      description: property.description ?? '',
      type: type === 'number' || type === 'boolean' ? type : 'string',
      isList: property.type === 'array',
      isRequired: schema.required?.includes(name) ?? false,
      isPositional: property.positional ?? false,
      role: property.role,
      choices: element.enum,
      default: property.default,
    };
  });
}

/** Parameters as the user gave them, before defaults and parsing. */
export type GivenParameters = Record<string, unknown>;

/** Checks parameters against the task's schema, naming each fault by its flag. */
export function parseParameters(task: Task, given: GivenParameters): Record<string, unknown> {
  const fields = fieldsOf(task);
  const stranger = Object.keys(given).find((name) => !fields.some((field) => field.name === name));
  if (stranger) throw new UsageError(`${task.name} has no parameter "${stranger}".`);
  const parsed = task.parameters.safeParse(given);
  if (parsed.success) return parsed.data;
  const faults = parsed.error.issues.map(({ path: [name], message }) => {
    const field = fields.find((candidate) => candidate.name === name);
    if (!field) return message;
    const label = field.isPositional ? field.name : field.flag;
    const found = given[field.name];
    if (found === undefined && field.isRequired) return `${label} is required.`;
    const cause = message.replace(/^Invalid \w+: /, '').replace(/\.$/, '');
    return found === undefined
      ? `${label}: ${cause}.`
      : `${label}: ${cause}; found ${JSON.stringify(found)}.`;
  });
  throw new UsageError(faults.join('\n'));
}

/** Rewrites every path among the parameters. */
export function mapPaths(
  task: Task,
  given: GivenParameters,
  map: (path: string) => string,
): GivenParameters {
  const mapOne = (value: unknown): unknown =>
    typeof value === 'string' && value !== '' ? map(value) : value;
  const mapped = { ...given };
  for (const { name, role } of fieldsOf(task)) {
    const value = given[name];
    if (role && value !== undefined)
      mapped[name] = Array.isArray(value) ? value.map(mapOne) : mapOne(value);
  }
  return mapped;
}

export function inputPathsOf(task: Task, given: GivenParameters): string[] {
  return fieldsOf(task)
    .filter(({ role }) => role === 'input')
    .flatMap(({ name }) => given[name])
    .filter((value) => typeof value === 'string')
    .map((value) => resolve(value));
}
