// Optional parameters that are typed as text. A reader returns undefined for what it cannot read.

import { z } from 'zod';
import { isUsableJd, jdFromUnix } from '../../science/astrometry/time.ts';

type Reader<Value> = (text: string) => Value | undefined;
type TextParameter<Value> = z.ZodOptional<z.ZodType<Value, string>>;

export function textOf<Value>(read: Reader<Value>, expected: string): TextParameter<Value> {
  return z
    .string()
    .transform((text, context) => {
      const value = read(text.trim());
      if (value !== undefined) return value;
      context.addIssue(`expected ${expected}`);
      return z.NEVER;
    })
    .optional();
}

/** Items with commas between them. */
export function listOf<Item>(read: Reader<Item>, expected: string): TextParameter<Item[]> {
  return textOf((text) => {
    const texts = text
      .split(',')
      .map((item) => item.trim())
      .filter((item) => item !== '');
    const items = texts.map(read).filter((item) => item !== undefined);
    return items.length > 0 && items.length === texts.length ? items : undefined;
  }, expected);
}

export const readWhole: Reader<number> = (text) =>
  /^\d{1,15}$/.test(text) ? Number(text) : undefined;

export const readNumber: Reader<number> = (text) =>
  text !== '' && Number.isFinite(Number(text)) ? Number(text) : undefined;

/** A Julian date, or an ISO time that is UTC unless it says otherwise. */
export const readInstant: Reader<number> = (text) => {
  const iso = /^(\d{4}-\d\d-\d\d)[T ](\d\d:\d\d(?::\d\d(?:\.\d+)?)?)(Z|[+-]\d\d:\d\d)?$/i.exec(
    text,
  );
  const jd = iso
    ? jdFromUnix(Date.parse(`${iso[1]}T${iso[2]}${iso.at(3) ?? 'Z'}`) / 1000)
    : Number(text);
  return isUsableJd(jd) ? jd : undefined;
};
