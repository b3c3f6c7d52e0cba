import { closeSync, openSync, readSync } from 'node:fs';
import { InputError } from '../../science/errors.ts';
import { type FileProbe, onFile, probeFile } from '../files/access.ts';
import { BLOCK_BYTES, CARD_BYTES } from './cards.ts';
import { FitsHeader } from './header.ts';
import { type Bitpix, BITPIX_VALUES, bytesPerValue, product } from './numbers.ts';

/** A header and data unit. Its data are known to lie within the file. */
export interface Hdu {
  file: FitsFile;
  /** The primary is 0. */
  index: number;
  /** `EXTNAME` in capitals, or empty. */
  name: string;
  kind: 'image' | 'groups' | 'table' | 'other';
  header: FitsHeader;
  bitpix: Bitpix;
  /** NAXIS1, NAXIS2, …: the first varies fastest. */
  axes: number[];
  dataOffset: number;
  dataBytes: number;
}

const MOST_AXES = 999;
const LONGEST_READ = 2 ** 30;

function isFits({ head }: FileProbe): boolean {
  return /^SIMPLE *=/.test(head.toString('latin1', 0, CARD_BYTES));
}

function kindOf(header: FitsHeader, index: number, axes: number[]): Hdu['kind'] {
  if (index === 0) return axes[0] === 0 && header.get('GROUPS') === true ? 'groups' : 'image';
  const extension = header.text('XTENSION').trim().toUpperCase();
  if (extension === 'IMAGE') return 'image';
  return ['BINTABLE', 'A3DTABLE', 'TABLE'].includes(extension) ? 'table' : 'other';
}

function layoutOf(
  header: FitsHeader,
  index: number,
): Pick<Hdu, 'kind' | 'bitpix' | 'axes' | 'dataBytes'> {
  const bits = header.number('BITPIX');
  const bitpix = BITPIX_VALUES.find((known) => known === bits);
  if (!bitpix) {
    throw header.fault(`expected ${BITPIX_VALUES.join(', ')}, found ${bits}.`, 'keyword BITPIX');
  }
  const axisCount = header.count('NAXIS');
  if (axisCount > MOST_AXES) {
    throw header.fault(`expected at most ${MOST_AXES} axes, found ${axisCount}.`, 'keyword NAXIS');
  }
  const axes = Array.from({ length: axisCount }, (_, axis) => header.count(`NAXIS${axis + 1}`));
  const kind = kindOf(header, index, axes);
  const values = axisCount === 0 ? 0 : product(kind === 'groups' ? axes.slice(1) : axes);
  const counted = (name: string, otherwise: number): number =>
    kind !== 'image' && header.has(name) ? header.count(name) : otherwise;
  const dataBytes = bytesPerValue(bitpix) * counted('GCOUNT', 1) * (counted('PCOUNT', 0) + values);
  return { kind, bitpix, axes, dataBytes };
}

/** A FITS file open for reading. Headers are read only as far as they are asked for. */
export class FitsFile {
  readonly path: string;
  readonly sizeBytes: number;
  readonly #walked: Hdu[] = [];
  #descriptor: number | undefined;

  constructor(path: string) {
    const probe = probeFile(path);
    if (!isFits(probe)) {
      const found = probe.isFolder ? 'a folder' : 'something else';
      const cause = `expected a FITS file, which begins with SIMPLE, found ${found}.`;
      throw new InputError(cause, { file: path });
    }
    this.path = path;
    this.sizeBytes = probe.sizeBytes;
    this.#descriptor = onFile(path, () => openSync(path, 'r'));
  }

  /** Fills `target` from a position in the file. */
  readBytes(position: number, target: Uint8Array): void {
    const descriptor = this.#descriptor;
    if (descriptor === undefined) throw new Error(`${this.path} was read after it was closed.`);
    for (let done = 0; done < target.length;) {
      const length = Math.min(target.length - done, LONGEST_READ);
      const count = readSync(descriptor, target, done, length, position + done);
      if (count === 0) throw this.#truncated(position + target.length, position + done);
      done += count;
    }
  }

  #truncated(expected: number, found: number, part?: string): InputError {
    const sizes = `expected at least ${expected} bytes, found ${found}`;
    const cause = `the file is truncated or its header is wrong: ${sizes}. Copy it again.`;
    return new InputError(cause, { file: this.path, part });
  }

  #readCards(start: number, index: number): { cards: string[]; end: number } {
    const part = index === 0 ? 'primary HDU' : `HDU ${index}`;
    const cards: string[] = [];
    for (let end = start + BLOCK_BYTES; ; end += BLOCK_BYTES) {
      const block = Buffer.alloc(BLOCK_BYTES);
      const present = Math.max(0, Math.min(BLOCK_BYTES, this.sizeBytes - end + BLOCK_BYTES));
      this.readBytes(end - BLOCK_BYTES, block.subarray(0, present));
      const raw = block.toString('latin1');
      const text = raw.replace(/[^ -~\xa0-\xff]/g, ' ');
      for (let at = 0; at < BLOCK_BYTES; at += CARD_BYTES) {
        if (text.startsWith('END     ', at)) return { cards, end };
        cards.push(text.slice(at, at + CARD_BYTES));
      }
      if (present < BLOCK_BYTES) throw this.#truncated(end, this.sizeBytes, part);
      if (raw.replace(/[^ -~]/g, '').length < BLOCK_BYTES / 2) {
        const cause = 'expected the header to close with an END card, found binary data.';
        throw new InputError(`${cause} The file is damaged.`, { file: this.path, part });
      }
    }
  }

  /** The standard allows other records after the last extension. */
  #hasExtensionAt(position: number): boolean {
    const start = Buffer.alloc(Math.max(0, Math.min(8, this.sizeBytes - position)));
    this.readBytes(position, start);
    return start.length > 0 && 'XTENSION'.startsWith(start.toString('latin1'));
  }

  #walkOne(): boolean {
    const last = this.#walked.at(-1);
    const start = last
      ? last.dataOffset + Math.ceil(last.dataBytes / BLOCK_BYTES) * BLOCK_BYTES
      : 0;
    if (last && !this.#hasExtensionAt(start)) return false;
    const index = this.#walked.length;
    const { cards, end: dataOffset } = this.#readCards(start, index);
    const header = new FitsHeader(cards, this.path, index);
    const layout = layoutOf(header, index);
    if (layout.dataBytes !== 0 && !(dataOffset + layout.dataBytes <= this.sizeBytes)) {
      const part = index === 0 ? 'primary HDU' : `HDU ${index}`;
      throw this.#truncated(dataOffset + layout.dataBytes, this.sizeBytes, part);
    }
    const name = header.optionalText('EXTNAME')?.trim().toUpperCase() ?? '';
    this.#walked.push({ file: this, index, name, header, dataOffset, ...layout });
    return true;
  }

  *hdus(): Generator<Hdu> {
    for (let index = 0; index < this.#walked.length || this.#walkOne(); index++) {
      yield this.#walked[index];
    }
  }

  /** By position or by `EXTNAME`, in any letter case. */
  find(which: number | string): Hdu | undefined {
    if (typeof which === 'number' && which < this.#walked.length) return this.#walked[which];
    for (const hdu of this.hdus()) {
      if (typeof which === 'number' ? hdu.index === which : hdu.name === which.toUpperCase()) {
        return hdu;
      }
    }
    return undefined;
  }

  hdu(which: number | string): Hdu {
    const hdu = this.find(which);
    if (hdu) return hdu;
    const wanted = typeof which === 'number' ? `HDU ${which}` : `an HDU named "${which}"`;
    const cause = `expected ${wanted}, found none. The file may be truncated.`;
    throw new InputError(cause, { file: this.path });
  }

  get primary(): Hdu {
    return this.hdu(0);
  }

  close(): void {
    if (this.#descriptor !== undefined) closeSync(this.#descriptor);
    this.#descriptor = undefined;
  }
}

/** Opens a file for the length of one action. */
export function withFits<T>(path: string, action: (file: FitsFile) => T): T {
  const file = new FitsFile(path);
  try {
    return action(file);
  } finally {
    file.close();
  }
}

/**
 * The primary keywords among a file's first bytes, to tell formats apart by. It never fails, so
 * that a damaged file still reaches the reader that can explain it.
 */
export function peekHeader(probe: FileProbe): FitsHeader | undefined {
  if (!isFits(probe)) return undefined;
  const cards = probe.head.toString('latin1').match(/.{80}/gs) ?? [];
  const end = cards.findIndex((card) => card.startsWith('END     '));
  return new FitsHeader(end < 0 ? cards : cards.slice(0, end), probe.path, 0);
}
