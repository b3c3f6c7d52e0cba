import type { FitsHeader } from './header.ts';
import type { Bitpix, Scaling } from './numbers.ts';

// The layout of a table's row: FITS Standard 4.0, sections 7.2 and 7.3.

/** How each TFORM letter is stored. Complex types hold two numbers to an element. */
export const COLUMN_TYPES = {
  L: { bitpix: 8, parts: 1 },
  X: { bitpix: 8, parts: 1 },
  A: { bitpix: 8, parts: 1 },
  B: { bitpix: 8, parts: 1 },
  I: { bitpix: 16, parts: 1 },
  J: { bitpix: 32, parts: 1 },
  K: { bitpix: 64, parts: 1 },
  E: { bitpix: -32, parts: 1 },
  D: { bitpix: -64, parts: 1 },
  C: { bitpix: -32, parts: 2 },
  M: { bitpix: -64, parts: 2 },
} as const satisfies Record<string, { bitpix: Bitpix; parts: number }>;

export type ColumnType = keyof typeof COLUMN_TYPES;

export interface Column {
  name: string;
  type: ColumnType;
  /** Elements in a cell: characters for `A`, bits for `X`. */
  repeat: number;
  /** `TDIM`, with the fastest axis first. */
  dimensions: number[];
  unit?: string;
  /** `heap`: the cell points to an array of any length. `text`: a number of an ASCII table. */
  storage: 'row' | 'heap' | 'text';
  /** Within the row, in bytes. */
  offset: number;
  bytes: number;
  scaling: Scaling;
}

export function bytesFor(type: ColumnType, elements: number): number {
  const { bitpix, parts } = COLUMN_TYPES[type];
  return type === 'X' ? Math.ceil(elements / 8) : (elements * parts * Math.abs(bitpix)) / 8;
}

type Format = Pick<Column, 'type' | 'repeat' | 'storage' | 'bytes'>;

function binaryFormat(text: string): Format | undefined {
  const match = /^(\d*)([PQ]?)([LXABIJKEDCM])/.exec(text);
  if (!match) return undefined;
  const [repeat, type] = [match[1] === '' ? 1 : Number(match[1]), match[3] as ColumnType];
  if (!match[2] || repeat === 0) {
    return { type, repeat, storage: 'row', bytes: bytesFor(type, repeat) };
  }
  return { type, repeat, storage: 'heap', bytes: match[2] === 'P' ? 8 : 16 };
}

function asciiFormat(text: string): Format | undefined {
  const match = /^([AIFED])(\d+)/.exec(text);
  if (!match) return undefined;
  const bytes = Number(match[2]);
  if (match[1] === 'A') return { type: 'A', repeat: bytes, storage: 'row', bytes };
  return { type: 'D', repeat: 1, storage: 'text', bytes };
}

export function readColumns(header: FitsHeader, rowBytes: number): Column[] {
  const isAscii = header.text('XTENSION').trim().toUpperCase() === 'TABLE';
  const columns: Column[] = [];
  for (let field = 1, next = 0; field <= header.count('TFIELDS'); field++) {
    const text = header.text(`TFORM${field}`).trim().toUpperCase();
    const format = (isAscii ? asciiFormat : binaryFormat)(text);
    if (!format) {
      throw header.fault(`expected a column format, found "${text}".`, `keyword TFORM${field}`);
    }
    const offset = isAscii ? Math.max(0, header.count(`TBCOL${field}`) - 1) : next;
    next = offset + format.bytes;
    if (next > rowBytes) {
      throw header.fault(
        `its columns need ${next} bytes or more a row, but NAXIS1 is ${rowBytes}.`,
      );
    }
    const dimensions = header.optionalText(`TDIM${field}`)?.match(/\d+/g)?.map(Number);
    const blank = header.get(`TNULL${field}`);
    columns.push({
      ...format,
      name: header.optionalText(`TTYPE${field}`)?.trim() ?? '',
      dimensions: dimensions ?? [format.repeat],
      unit: header.optionalText(`TUNIT${field}`),
      offset,
      scaling: {
        scale: header.optionalNumber(`TSCAL${field}`) ?? 1,
        zero: header.optionalNumber(`TZERO${field}`) ?? 0,
        blank: typeof blank === 'number' && 'BIJK'.includes(format.type) ? blank : undefined,
      },
    });
  }
  return columns;
}
