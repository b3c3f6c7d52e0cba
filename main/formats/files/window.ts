import { closeSync, openSync, readSync } from 'node:fs';
import { InputError } from '../../science/errors.ts';
import { onFile, statInput } from './access.ts';

/** A movable view of part of a long run of bytes. `bytes` and `view` hold until the next move. */
export interface ByteWindow {
  readonly bytes: Buffer;
  readonly view: DataView;
  /** Brings `length` bytes at `position` into view, and returns where they start in it. */
  move(position: number, length: number): number;
}

export function viewOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
}

export class FileWindow implements ByteWindow {
  readonly path: string;
  readonly size: number;
  bytes = Buffer.alloc(0);
  view = viewOf(this.bytes);
  /** The least that a move reads when it has to read. */
  readAhead: number;
  private descriptor: number | undefined;
  private start = 0;
  private end = 0;

  constructor(path: string, readAhead = 0) {
    this.path = path;
    this.readAhead = readAhead;
    this.size = statInput(path).size;
    this.descriptor = onFile(path, () => openSync(path, 'r'));
  }

  holds(position: number, length: number): boolean {
    return position >= this.start && position + length <= this.end;
  }

  move(position: number, length: number): number {
    if (!this.holds(position, length)) this.fill(position, length);
    // As an integer, so that the loops that index by it do not run on doubles.
    return (position - this.start) | 0;
  }

  /** The bytes themselves, which hold until the next move. */
  slice(position: number, length: number): Buffer {
    const at = this.move(position, length);
    return this.bytes.subarray(at, at + length);
  }

  close(): void {
    if (this.descriptor !== undefined) closeSync(this.descriptor);
    this.descriptor = undefined;
  }

  private fill(position: number, length: number): void {
    const { descriptor, path } = this;
    if (descriptor === undefined) throw new Error(`${path} was read after it was closed.`);
    if (position + length > this.size) throw this.cutShort(position + length, this.size);
    const wanted = Math.min(Math.max(length, this.readAhead), this.size - position);
    if (this.bytes.length < wanted) {
      this.bytes = Buffer.allocUnsafeSlow(wanted);
      this.view = viewOf(this.bytes);
    }
    this.start = this.end = position;
    for (let filled = 0; filled < wanted; filled = this.end - position) {
      const count = onFile(path, () =>
        readSync(descriptor, this.bytes, filled, wanted - filled, this.end),
      );
      if (count === 0) throw this.cutShort(position + wanted, this.end);
      this.end += count;
    }
  }

  private cutShort(expected: number, found: number): InputError {
    const cause = `expected at least ${expected} bytes, found ${found}. It is cut short or damaged: copy it again.`;
    return new InputError(cause, { file: this.path });
  }
}
