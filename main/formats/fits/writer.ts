import { closeSync, openSync, writeSync } from 'node:fs';
import { onFile } from '../files/access.ts';
import { BLOCK_BYTES } from './cards.ts';
import { type Bitpix, bytesPerValue, encodeNumbers, product } from './numbers.ts';
import { type Card, encodeHeader } from './write-cards.ts';

/** Appends HDUs to a new file. See `writeImage`, `writeTable` and `writeGroups`. */
export interface FitsWriter {
  readonly isEmpty: boolean;
  /** `chunks` are big-endian and add up to `dataBytes`. Each is written before the next is made. */
  append(cards: readonly Card[], dataBytes: number, chunks: Iterable<Uint8Array>): void;
}

/** Creates a file for the length of one action. */
export function writeFits(path: string, action: (writer: FitsWriter) => void): void {
  const descriptor = onFile(path, () => openSync(path, 'w'));
  let position = 0;
  const put = (bytes: Uint8Array): void => {
    for (let done = 0; done < bytes.length;) done += writeSync(descriptor, bytes, done);
    position += bytes.length;
  };
  try {
    action({
      get isEmpty() {
        return position === 0;
      },
      append(cards, dataBytes, chunks) {
        put(encodeHeader(cards));
        const start = position;
        for (const chunk of chunks) put(chunk);
        if (position - start !== dataBytes) {
          throw new Error(`An HDU of ${dataBytes} bytes was given ${position - start}.`);
        }
        put(Buffer.alloc((BLOCK_BYTES - (position % BLOCK_BYTES)) % BLOCK_BYTES));
      },
    });
  } finally {
    closeSync(descriptor);
  }
}

export function axisCards(bitpix: Bitpix, axes: readonly number[]): Card[] {
  return [
    ['BITPIX', bitpix],
    ['NAXIS', axes.length],
    ...axes.map((length, axis): Card => [`NAXIS${axis + 1}`, length]),
  ];
}

export interface ImageLayout {
  name?: string;
  bitpix: Bitpix;
  /** NAXIS1 first. None makes an HDU with a header alone. */
  axes: number[];
  cards?: Card[];
}

/** The first image of a file is its primary HDU. `pixels` come in pieces of any size, unscaled. */
export function writeImage(
  writer: FitsWriter,
  { name, bitpix, axes, cards = [] }: ImageLayout,
  pixels: Iterable<ArrayLike<number>> = [],
): void {
  const structure: Card[] = writer.isEmpty
    ? [['SIMPLE', true], ...axisCards(bitpix, axes), ['EXTEND', true]]
    : [['XTENSION', 'IMAGE'], ...axisCards(bitpix, axes), ['PCOUNT', 0], ['GCOUNT', 1]];
  function* chunks(): Generator<Buffer> {
    for (const piece of pixels) yield encodeNumbers(piece, bitpix);
  }
  const dataBytes = axes.length === 0 ? 0 : product(axes) * bytesPerValue(bitpix);
  writer.append([...structure, ['EXTNAME', name], ...cards], dataBytes, chunks());
}
