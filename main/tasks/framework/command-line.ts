import { type Field, fieldsOf, type GivenParameters } from './parameters.ts';
import type { Task } from './task.ts';

/** Quotes a word for a POSIX shell, so that it stays text whatever it holds. */
export function shellWord(text: string): string {
  return /^[\w@%+=:,./-]+$/.test(text) ? text : `'${text.replaceAll("'", `'\\''`)}'`;
}

function wordsOf(field: Field, value: unknown): string[] {
  if (value === undefined || value === field.default) return [];
  if (field.type === 'boolean') {
    if (value) return [field.flag];
    return field.default === true ? [field.flag.replace('--', '--no-')] : [];
  }
  const values = ([value].flat() as (string | number)[]).map((element) => {
    const text = String(element);
    return field.role && text.startsWith('-') ? `./${text}` : text;
  });
  if (field.isPositional) return values;
  if (values.length === 1 && values[0].startsWith('-')) return [`${field.flag}=${values[0]}`];
  return [field.name === 'output' ? '-o' : field.flag, ...values];
}

/** The command that repeats a run. */
export function commandLine(task: Task, given: GivenParameters): string {
  const fields = fieldsOf(task).sort((a, b) => Number(b.isPositional) - Number(a.isPositional));
  const words = fields.flatMap((field) => wordsOf(field, given[field.name]));
  return ['fringeworks', task.name, ...words.map(shellWord)].join(' ');
}
