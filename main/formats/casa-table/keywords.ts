import type { AipsStream } from './aips-stream.ts';
import { type Keywords, type KeywordValue, typeOfCode, type ValueType } from './column.ts';

const TABLE_CODE = 12;
/** The codes of arrays follow those of their values, in the same order. */
const FIRST_ARRAY_CODE = 13;
const LAST_ARRAY_CODE = 24;
const INT64_ARRAY_CODE = 30;
const DEEPEST_NESTING = 32;

interface Field {
  name: string;
  type: ValueType;
  isArray: boolean;
  /** Those of a nested record, if its parent fixes them. */
  fields: Field[];
}

function typeOfField(code: number): { type?: ValueType; isArray: boolean } {
  if (code === TABLE_CODE) return { type: 'string', isArray: false };
  if (code === INT64_ARRAY_CODE) return { type: 'int64', isArray: true };
  const isArray = code >= FIRST_ARRAY_CODE && code <= LAST_ARRAY_CODE;
  return { type: typeOfCode(isArray ? code - FIRST_ARRAY_CODE : code), isArray };
}

function readFields(stream: AipsStream, depth: number): Field[] {
  if (depth > DEEPEST_NESTING) throw stream.fault('its keywords are nested without end.');
  return stream.object('RecordDesc', (version) =>
    stream.list(stream.uint32(), () => {
      const [name, code] = [stream.string(), stream.int32()];
      const { type, isArray } = typeOfField(code);
      if (!type) throw stream.fault(`expected the type of a keyword, found code ${code}.`);
      if (isArray) stream.shape();
      if (code === TABLE_CODE) stream.string();
      const fields = type === 'record' ? readFields(stream, depth + 1) : [];
      if (version > 1) stream.string();
      return { name, type, isArray, fields };
    }),
  );
}

/** An array of any shape comes flat. */
function readArray(stream: AipsStream, type: Exclude<ValueType, 'record'>): string[] | number[] {
  return stream.object('Array', (version) => {
    // Early versions give each axis an origin as well as a length.
    stream.skip(stream.uint32() * (version < 3 ? 8 : 4));
    const count = stream.uint32();
    return type === 'string'
      ? stream.list(count, () => stream.string())
      : stream.numbers(type, count);
  });
}

export function readScalar(stream: AipsStream, type: Exclude<ValueType, 'record'>): KeywordValue {
  if (type === 'string') return stream.string();
  if (type === 'bool') return stream.boolean();
  const parts = stream.numbers(type, 1);
  return parts.length === 1 ? parts[0] : parts;
}

function readValues(stream: AipsStream, fields: Field[], depth: number): Keywords {
  const valueOf = ({ type, isArray, fields: nested }: Field): KeywordValue => {
    if (type !== 'record') return isArray ? readArray(stream, type) : readScalar(stream, type);
    if (nested.length > 0) return readValues(stream, nested, depth + 1);
    return readKeywords(stream, depth + 1);
  };
  return new Map(fields.map((field) => [field.name, valueOf(field)]));
}

export function readKeywords(stream: AipsStream, depth = 0): Keywords {
  return stream.object('TableRecord', () => {
    const fields = readFields(stream, depth);
    stream.int32();
    return readValues(stream, fields, depth);
  });
}

export function nestedKeywords(keywords: Keywords, name: string): Keywords {
  const value = keywords.get(name);
  return value instanceof Map ? value : new Map<string, KeywordValue>();
}

/** A keyword's values as text: none if it is absent, and one if it is a scalar. */
export function keywordTexts(keywords: Keywords, name: string): string[] {
  const value = keywords.get(name);
  if (value === undefined || value instanceof Map) return [];
  return [value].flat().map(String);
}
