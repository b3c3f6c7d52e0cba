/// <reference lib="es2024.arraybuffer" />
import type { Indices } from '../numerics/indices.ts';

/** Rows of any length. Row i is `values` from `starts[i]` up to `starts[i + 1]`. */
export interface Ragged {
  starts: Int32Array;
  values: Float64Array;
}

type Column = Float64Array | Int32Array | Uint8Array;
type ColumnType<T> = (new (buffer: ArrayBufferLike) => T) & { BYTES_PER_ELEMENT: number };

export function rowLength(rows: Ragged | undefined, row: number): number {
  return rows ? rows.starts[row + 1] - rows.starts[row] : 0;
}

export function rowOf({ starts, values }: Ragged, row: number): Float64Array {
  return values.subarray(starts[row], starts[row + 1]);
}

export function gatherRows(rows: Ragged, chosen: Indices): Ragged {
  const starts = new Int32Array(chosen.length + 1);
  chosen.forEach((row, place) => (starts[place + 1] = starts[place] + rowLength(rows, row)));
  const values = new Float64Array(starts[chosen.length]);
  chosen.forEach((row, place) => values.set(rowOf(rows, row), starts[place]));
  return { starts, values };
}

/** The column itself if threads can see it, or else a copy that they can. */
export function shared<T extends Column>(column: T): T {
  if (column.buffer instanceof SharedArrayBuffer) return column;
  const copy = new (column.constructor as ColumnType<T>)(new SharedArrayBuffer(column.byteLength));
  copy.set(column);
  return copy;
}

export const sharedRows = ({ starts, values }: Ragged): Ragged => ({
  starts: shared(starts),
  values: shared(values),
});

const BLOCK_LENGTH = 2 ** 15;
const BLOCK_BYTES = BLOCK_LENGTH * Float64Array.BYTES_PER_ELEMENT;

/** Resizable, since shrinking gives its memory back at once, with no wait for a collection. */
const newBlock = (): Float64Array<ArrayBuffer> =>
  new Float64Array(new ArrayBuffer(BLOCK_BYTES, { maxByteLength: BLOCK_BYTES }), 0, BLOCK_LENGTH);

/** A column of unknown length, in which what is never set is zero and takes no room. */
export class GrowingColumn {
  #blocks: (Float64Array<ArrayBuffer> | undefined)[] = [];

  get isEmpty(): boolean {
    return this.#blocks.length === 0;
  }

  set(index: number, value: number): void {
    if (value === 0) return;
    const block = (this.#blocks[Math.floor(index / BLOCK_LENGTH)] ??= newBlock());
    block[index % BLOCK_LENGTH] = value;
  }

  /** Ends the column. A long one goes straight into shared memory, to be held only once. */
  finish<T extends Column>(type: ColumnType<T>, length: number): T {
    const memory = length > BLOCK_LENGTH ? SharedArrayBuffer : ArrayBuffer;
    const column = new type(new memory(length * type.BYTES_PER_ELEMENT));
    this.#blocks.forEach((block, place) => {
      const start = place * BLOCK_LENGTH;
      if (block) column.set(block.subarray(0, length - start), start);
      block?.buffer.resize(0);
    });
    this.#blocks = [];
    return column;
  }
}

export class GrowingRows {
  readonly #starts = new GrowingColumn();
  readonly #values = new GrowingColumn();
  #rowCount = 0;
  #length = 0;

  add(row: ArrayLike<number> | undefined): void {
    if (row) for (let at = 0; at < row.length; at++) this.#values.set(this.#length++, row[at]);
    this.#starts.set(++this.#rowCount, this.#length);
  }

  /** Nothing if every row is empty. */
  finish(): Ragged | undefined {
    if (this.#length === 0) return undefined;
    return {
      starts: this.#starts.finish(Int32Array, this.#rowCount + 1),
      values: this.#values.finish(Float64Array, this.#length),
    };
  }
}

const NAMES_PER_BLOCK = 1024;

/** Names, packed many to a string. Each then takes its letters and three bytes more. */
export class GrowingNames {
  readonly #packed: string[] = [];
  #latest: string[] = [];

  add(name: string): void {
    if (this.#latest.push(name) < NAMES_PER_BLOCK) return;
    this.#packed.push(JSON.stringify(this.#latest));
    this.#latest = [];
  }

  unpack(): string[] {
    const blocks = [...this.#packed, JSON.stringify(this.#latest)];
    return blocks.flatMap((block) => JSON.parse(block) as string[]);
  }
}
