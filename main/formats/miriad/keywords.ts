import { z } from 'zod';
import { InputError, type Warn } from '../../science/errors.ts';
import type { Keyword } from '../../science/visibilities/metadata.ts';
import type { VariableStream } from './stream.ts';
import { isVariableName, type MiriadWriter, STRUCTURAL_ITEMS } from './stream-writer.ts';
import { LONGEST_NAME, type MiriadValue } from './types.ts';

/** Variables that the data model has a place for, or that describe one record and not the dataset. */
const INTERPRETED = new Set(
  `corr wcorr tscale coord time baseline pol npol cnt inttime lst nblts ntimes nbls bltorder
   nchan nspect nschan ischan sfreq sdf restfreq veldop vsource jyperk systemp
   source ra dec epoch phsframe obsra obsdec obspa
   telescop instrume latitud longitu altitude nants antpos antnums antnames antdiam diameter
   mount nfeeds feedarr feedang xorient visunits polconv dut1 gst0 degpdy rdate timesys
   history obstype header keywords`.split(/\s+/),
);

/** An item of our own: every keyword as JSON, written only when some cannot be variables. */
const KEYWORD_ITEM = 'keywords';

/** Leaves room for the standard variables among the 256 that a dataset can have. */
const MOST_KEYWORD_VARIABLES = 190;

// JSON has no NaN, infinity or long integer, so they are stored as text.
const storedNumber = z.union([
  z.number(),
  z.object({ number: z.string() }).transform(({ number }) => Number(number)),
]);
const storedKeywords = z.record(
  z.string(),
  z.union([
    z.string(),
    z.boolean(),
    z.null(),
    storedNumber,
    z.object({ integer: z.string().regex(/^-?\d+$/) }).transform(({ integer }) => BigInt(integer)),
    z.object({ real: storedNumber, imaginary: storedNumber }),
    z.array(storedNumber),
    z.array(z.string()),
  ]),
);

function toStored(_: string, value: unknown): unknown {
  if (typeof value === 'bigint') return { integer: String(value) };
  return typeof value === 'number' && !Number.isFinite(value) ? { number: String(value) } : value;
}

function parseStored(text: string, folder: string): Record<string, Keyword> {
  try {
    return storedKeywords.parse(JSON.parse(text));
  } catch {
    throw new InputError('expected keywords as JSON, found something else. Delete this item.', {
      file: folder,
      part: KEYWORD_ITEM,
    });
  }
}

function isFree(name: string): boolean {
  return !INTERPRETED.has(name) && !STRUCTURAL_ITEMS.includes(name);
}

function keywordFrom(value: MiriadValue | undefined, isComplex = false): Keyword | undefined {
  if (value === 'True' || value === 'False') return value === 'True';
  if (typeof value !== 'object') return value;
  if (isComplex) return value.length === 2 ? { real: value[0], imaginary: value[1] } : undefined;
  return value.length === 1 ? value[0] : undefined;
}

/** The first value of every other variable, and every other small item, that is text or one number. */
export function readKeywords(stream: VariableStream): Record<string, Keyword> {
  const { items, variables } = stream;
  const found = new Map<string, Keyword | undefined>();
  for (const name of items.names()) {
    if (isFree(name) && !items.isLarge(name)) found.set(name, keywordFrom(items.get(name)));
  }
  for (const [name, { type }] of variables) {
    if (isFree(name)) found.set(name, keywordFrom(stream.get(name, 'first'), type === 'c'));
  }
  const text = items.text(KEYWORD_ITEM);
  const stored = Object.entries(text === undefined ? {} : parseStored(text, items.folder));
  for (const [name] of stored) found.delete(name.slice(0, LONGEST_NAME));
  const kept = [...found].filter((entry): entry is [string, Keyword] => entry[1] !== undefined);
  return Object.fromEntries([...kept, ...stored]);
}

/** Writes a keyword as a variable if it can be one, and tells whether it will read back the same. */
function writeVariable(writer: MiriadWriter, name: string, value: Keyword): boolean {
  if (typeof value === 'number') writer.set(name, value === (value | 0) ? 'i' : 'd', value);
  else if (typeof value === 'boolean') writer.set(name, 'a', value ? 'True' : 'False');
  else if (typeof value === 'string') writer.set(name, 'a', value);
  else return false;
  return value !== 'True' && value !== 'False';
}

export function writeKeywords(
  writer: MiriadWriter,
  keywords: Record<string, Keyword>,
  warn: Warn,
): void {
  const taken = new Set<string>();
  const misfits: string[] = [];
  for (const [key, value] of Object.entries(keywords).sort(([a], [b]) => a.length - b.length)) {
    const name = key.slice(0, LONGEST_NAME);
    const hasRoom =
      isVariableName(name) &&
      isFree(name) &&
      !taken.has(name) &&
      taken.size < MOST_KEYWORD_VARIABLES;
    if (hasRoom) taken.add(name);
    if (!(hasRoom && writeVariable(writer, name, value) && name === key)) misfits.push(key);
  }
  if (misfits.length === 0) return;
  writer.setItem(KEYWORD_ITEM, `${JSON.stringify(keywords, toStored, 1)}\n`);
  warn(
    `MIRIAD variables hold text or a number under a free name of up to ${LONGEST_NAME} characters, so other programs will see these keywords shortened or not at all: ${misfits.join(', ')}.`,
  );
}
