import type { Field, ProjectFile } from '../../main/workbench/api/types.ts';
import { decimal, type Notation } from '../notation/numbers.ts';

/** What a schema cannot say about how a parameter is shown. */
export interface Look {
  label?: string;
  /** Reads what is typed into the value that the task takes. */
  notation?: Notation<unknown>;
  placeholder?: string;
  /** In place of the task's own description. */
  hint?: string;
  /** Which of the project's files an input may be. */
  accepts?: (file: ProjectFile) => boolean;
  /** The formats that an output may have, by extension. */
  formats?: Record<string, string>;
}

export type Looks = Partial<Record<string, Look>>;

export const capitalised = (text: string): string => text.charAt(0).toUpperCase() + text.slice(1);

export function labelOf({ name, flag }: Field, looks: Looks): string {
  const words = flag.slice(2).replaceAll('-', ' ');
  return looks[name]?.label ?? capitalised(words.replace(/\b(ra|lst|mwa)\b/g, toUpperCase));
}

const toUpperCase = (text: string): string => text.toUpperCase();

/** Names the fields that a task's message calls by their flags. */
export function withLabels(message: string, fields: Field[], looks: Looks): string {
  return message.replace(/--[a-z][a-z-]*|(?<= )-o\b/g, (flag) => {
    const field = fields.find((each) => each.flag === (flag === '-o' ? '--output' : flag));
    return field ? `“${labelOf(field, looks)}”` : flag;
  });
}

const asTyped: Notation<string> = { parse: (text) => text.trim(), format: (text) => text };

function listOf<Item>(item: Notation<Item>, separator: RegExp): Notation<Item[]> {
  return {
    parse: (text) =>
      text
        .trim()
        .split(separator)
        .filter(Boolean)
        .map((word) => item.parse(word)),
    format: (items) => items.map((each) => item.format(each)).join(', '),
  };
}

export function notationOf({ type, isList }: Field): Notation<unknown> {
  const item: Notation<unknown> = type === 'number' ? decimal : asTyped;
  return isList ? listOf(item, /[\s,]+/) : item;
}
