import { InputError } from '../../science/errors.ts';
import { FileWindow } from '../files/window.ts';
import type { MiriadItems } from './items.ts';

// A mask is an item of 32-bit integers. Each holds 31 samples from its lowest bit up; set is good.
export const BITS_PER_WORD = 31;
const LABEL_BYTES = 4;
const READ_BYTES = 4096;

/** The flags of all the spectra of a dataset, end to end. */
export class MaskReader {
  private readonly source: FileWindow | Buffer | undefined;
  private readonly folder: string;
  private readonly name: string;

  constructor(items: MiriadItems, name: string) {
    this.folder = items.folder;
    this.name = name;
    this.source = items.isLarge(name)
      ? new FileWindow(items.requiredFile(name), READ_BYTES)
      : items.bytes(name);
  }

  /** Without a mask, every sample is good. */
  get exists(): boolean {
    return this.source !== undefined;
  }

  require(sampleCount: number): void {
    if (!this.source) return;
    const size = this.source instanceof FileWindow ? this.source.size : this.source.length;
    const needed = LABEL_BYTES + 4 * Math.ceil(sampleCount / BITS_PER_WORD);
    if (size >= needed) return;
    throw new InputError(
      `expected ${needed} bytes to flag ${sampleCount} samples, found ${size}. It is cut short: copy it again.`,
      { file: this.folder, part: this.name },
    );
  }

  /** Fills `flags` from sample `first` on, with 1 for bad. */
  read(first: number, flags: Uint8Array): void {
    const { source } = this;
    if (!source) {
      flags.fill(0);
      return;
    }
    this.require(first + flags.length);
    let bit = first % BITS_PER_WORD;
    const position = LABEL_BYTES + 4 * Math.floor(first / BITS_PER_WORD);
    const length = 4 * Math.ceil((bit + flags.length) / BITS_PER_WORD);
    const words =
      source instanceof FileWindow ? source.slice(position, length) : source.subarray(position);
    for (let sample = 0, at = 0; sample < flags.length; at += 4, bit = 0) {
      const end = Math.min(flags.length, sample + BITS_PER_WORD - bit);
      for (let bad = ~words.readInt32BE(at) >>> bit; sample < end; bad >>>= 1) {
        flags[sample++] = bad & 1;
      }
    }
  }

  close(): void {
    if (this.source instanceof FileWindow) this.source.close();
  }
}
