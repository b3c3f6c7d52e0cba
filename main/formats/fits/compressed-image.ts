import { viewOf } from '../files/window.ts';
import type { Hdu } from './file.ts';
import { type Floats, product } from './numbers.ts';
import { FitsTable } from './table.ts';

// Tile-compressed images of integers, with Rice's code: FITS Standard 4.0, sections 10.1 and 10.4.1.

/** By the bytes in a pixel: the bits in a block's code, and the code for "stored as it is". */
const BLOCK_CODES = new Map([
  [1, { bits: 3, verbatim: 7 }],
  [2, { bits: 4, verbatim: 15 }],
  [4, { bits: 5, verbatim: 26 }],
]);

/** A block of 32 equal pixels takes three bits, so no image is larger than this for its bytes. */
const MOST_PIXELS_PER_BYTE = 86;

export function isCompressedImage({ kind, header }: Hdu): boolean {
  return kind === 'table' && header.get('ZIMAGE') === true;
}

export function compressedAxes({ header, dataBytes }: Hdu): number[] {
  const axes: number[] = [];
  while (axes.length < header.count('ZNAXIS')) axes.push(header.count(`ZNAXIS${axes.length + 1}`));
  const method = header.text('ZCMPTYPE');
  const hasRowTiles = axes.every((length, axis) => {
    const tile = header.optionalNumber(`ZTILE${axis + 1}`) ?? (axis === 0 ? length : 1);
    return axis === 0
      ? tile === length
      : tile === 1 || (tile > 1 && axis === axes.length - 1 && axis === 1);
  });
  if (!/^RICE_(1|ONE)$/.test(method) || header.number('ZBITPIX') < 0 || !hasRowTiles) {
    const found = `${method} with ZBITPIX ${header.number('ZBITPIX')}`;
    throw header.fault(
      `expected whole rows of integers compressed with RICE_1, found ${found}. Unpack it with "funpack" first.`,
    );
  }
  if (product(axes) <= MOST_PIXELS_PER_BYTE * dataBytes) return axes;
  throw header.fault(`it claims ${axes.join(' × ')} pixels, but holds ${dataBytes} bytes.`);
}

function parameter({ header }: Hdu, name: string, otherwise: number): number {
  for (let index = 1; header.has(`ZNAME${index}`); index++) {
    if (header.text(`ZNAME${index}`) === name) return header.count(`ZVAL${index}`);
  }
  return otherwise;
}

/**
 * After the first pixel come the differences between neighbours, folded to be positive. Each block
 * says how many low bits are stored plainly; the rest of each difference is a run of zeros.
 *
 * @returns false if the bytes end early
 */
function decodeRice(
  stored: Uint8Array,
  pixelBytes: number,
  blockSize: number,
  pixels: Int32Array,
): boolean {
  const codes = BLOCK_CODES.get(pixelBytes);
  if (!codes || blockSize === 0) return false;
  const padded = new Uint8Array(stored.length + 16);
  padded.set(stored);
  const view = viewOf(padded);
  const [pixelBits, end] = [8 * pixelBytes, 8 * stored.length];
  const peek = (at: number): number =>
    (view.getInt32(at >>> 3) << (at & 7)) | (padded[(at >>> 3) + 4] >>> (8 - (at & 7)));
  let pixel = peek(0) >> (32 - pixelBits);
  let at = pixelBits;
  for (let start = 0; start < pixels.length; start += blockSize) {
    if (at > end) return false;
    const code = peek(at) >>> (32 - codes.bits);
    const lowBits = code === codes.verbatim ? pixelBits : code - 1;
    at += codes.bits;
    for (let index = start; index < Math.min(start + blockSize, pixels.length); index++) {
      let folded = 0;
      if (code !== 0 && code !== codes.verbatim) {
        for (let zeros = 32; zeros === 32; at += zeros, folded += zeros) {
          if (at > end) return false;
          zeros = Math.clz32(peek(at));
        }
        at++;
      }
      if (lowBits > 0) {
        if (at > end) return false;
        folded = (folded << lowBits) | (peek(at) >>> (32 - lowBits));
        at += lowBits;
      }
      pixel = (pixel + ((folded >>> 1) ^ -(folded & 1))) | 0;
      pixels[index] =
        pixelBytes === 1 ? pixel & 255 : (pixel << (32 - pixelBits)) >> (32 - pixelBits);
    }
  }
  return at <= end;
}

/** Fills `target` with the stored integers of consecutive pixels from number `first` on. */
export function unpackPixels(hdu: Hdu, first: number, target: Floats): void {
  const axes = compressedAxes(hdu);
  const table = new FitsTable(hdu);
  const tileLength = axes[0] * (hdu.header.optionalNumber('ZTILE2') ?? 1);
  const [pixelBytes, blockSize] = [parameter(hdu, 'BYTEPIX', 4), parameter(hdu, 'BLOCKSIZE', 32)];
  for (let done = 0; done < target.length;) {
    const tile = Math.floor((first + done) / tileLength);
    const pixels = new Int32Array(Math.min(tileLength, product(axes) - tile * tileLength));
    const [stored] = table.bytes('COMPRESSED_DATA', [tile, tile + 1]);
    if (!decodeRice(stored, pixelBytes, blockSize, pixels)) {
      throw hdu.header.fault(
        `expected ${pixels.length} pixels in tile ${tile + 1}, found fewer. The file is damaged.`,
      );
    }
    const from = first + done - tile * tileLength;
    const part = pixels.subarray(from, from + target.length - done);
    target.set(part, done);
    done += part.length;
  }
}
