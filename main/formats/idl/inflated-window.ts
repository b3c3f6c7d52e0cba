import { closeSync, mkdtempSync, openSync, readSync, rmSync, writeSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Inflate } from 'minizlib';
import { InputError, messageOf } from '../../science/errors.ts';
import { onFile } from '../files/access.ts';
import { type ByteWindow, type FileWindow, viewOf } from '../files/window.ts';

/** Deflate expands about a thousandfold at most, so one step adds no more than 16 MB. */
const STEP_BYTES = 16_384;
const FIRST_STEP_BYTES = 1024;
const GREATEST_EXPANSION = 1040;

interface Scratch {
  folder: string;
  descriptor: number;
}

/**
 * A window on a zlib stream in a file. The stream can only be read forwards, so a reader that turns
 * back makes it start again, this time keeping what it inflates in a temporary file.
 */
export class InflatedWindow implements ByteWindow {
  bytes = Buffer.alloc(0);
  view = viewOf(this.bytes);
  private readonly file: FileWindow;
  private readonly from: number;
  private readonly to: number;
  private inflater: Inflate | undefined;
  private consumed = 0;
  private produced = 0;
  /** The inflated position of `bytes`. */
  private start = 0;
  private fresh: Uint8Array[] = [];
  private scratch: Scratch | undefined;

  constructor(file: FileWindow, from: number, to: number) {
    this.file = file;
    this.from = from;
    this.to = to;
  }

  /** No more than this can come out of the stream. */
  get greatestSize(): number {
    return GREATEST_EXPANSION * (this.to - this.from);
  }

  move(position: number, length: number): number {
    if (position < this.start || position + length > this.start + this.bytes.length) {
      if (position < this.start && !this.scratch) this.restartWithScratch();
      if (this.scratch) this.fillFromScratch(this.scratch, position, length);
      else this.fillForwards(position, length);
      this.view = viewOf(this.bytes);
    }
    return (position - this.start) | 0;
  }

  close(): void {
    this.inflater?.close();
    if (!this.scratch) return;
    closeSync(this.scratch.descriptor);
    rmSync(this.scratch.folder, { recursive: true, force: true });
    this.scratch = undefined;
  }

  private fillForwards(position: number, length: number): void {
    const kept: Uint8Array[] = [this.bytes];
    let keptFrom = this.start;
    for (;;) {
      while (kept.length > 0 && keptFrom + kept[0].length <= position) {
        keptFrom += kept[0].length;
        kept.shift();
      }
      if (this.produced >= position + length) break;
      kept.push(...this.inflateMore());
    }
    this.bytes = Buffer.concat(kept).subarray(position - keptFrom);
    this.start = position;
  }

  private restartWithScratch(): void {
    const folder = onFile(tmpdir(), () => mkdtempSync(join(tmpdir(), 'fringeworks-idl-')));
    this.scratch = { folder, descriptor: openSync(join(folder, 'inflated'), 'w+') };
    // Where an open file can lose its name, nothing is left behind by a process that is killed.
    if (process.platform !== 'win32') rmSync(folder, { recursive: true });
    this.inflater?.close();
    this.inflater = undefined;
    this.consumed = this.produced = 0;
  }

  private fillFromScratch({ descriptor }: Scratch, position: number, length: number): void {
    while (this.produced < position + length) {
      const at = this.produced;
      const part = Buffer.concat(this.inflateMore());
      for (let done = 0; done < part.length;) {
        done += onFile(tmpdir(), () =>
          writeSync(descriptor, part, done, part.length - done, at + done),
        );
      }
    }
    this.bytes = Buffer.alloc(length);
    this.start = position;
    readSync(descriptor, this.bytes, 0, length, position);
  }

  private inflateMore(): Uint8Array[] {
    const position = this.from + this.consumed;
    const length = Math.min(
      this.consumed === 0 ? FIRST_STEP_BYTES : STEP_BYTES,
      this.to - position,
    );
    if (length === 0) throw this.damage('it ends too soon');
    this.inflater ??= new Inflate({}).on('data', (part) => this.fresh.push(part));
    try {
      this.inflater.write(this.file.slice(position, length));
    } catch (error) {
      throw this.damage(messageOf(error));
    }
    this.consumed += length;
    const parts = this.fresh.splice(0);
    for (const part of parts) this.produced += part.length;
    return parts;
  }

  private damage(reason: string): InputError {
    return new InputError(
      `expected a compressed record, found one that does not inflate (${reason}). The file is damaged: copy it again.`,
      {
        file: this.file.path,
        part: `byte ${this.from}`,
      },
    );
  }
}
