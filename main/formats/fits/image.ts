import { compressedAxes, isCompressedImage, unpackPixels } from './compressed-image.ts';
import type { Hdu } from './file.ts';
import {
  applyScaling,
  bytesPerValue,
  decodeInto,
  type Floats,
  product,
  type Scaling,
} from './numbers.ts';

export function pixelScaling({ header, bitpix }: Hdu): Scaling {
  return {
    scale: header.optionalNumber('BSCALE') ?? 1,
    zero: header.optionalNumber('BZERO') ?? 0,
    blank: bitpix > 0 ? header.optionalNumber('BLANK') : undefined,
  };
}

/** NAXIS1, NAXIS2, … of an image, whether or not it is tile-compressed. */
export function imageAxes(hdu: Hdu): number[] {
  const { kind, header } = hdu;
  if (kind === 'image') return hdu.axes;
  if (isCompressedImage(hdu)) return compressedAxes(hdu);
  throw header.fault(`expected an image, found ${kind === 'table' ? 'a table' : 'other data'}.`);
}

/** Fills `target` with consecutive pixels from number `first` on, after BSCALE, BZERO and BLANK. */
export function readPixels<T extends Floats>(hdu: Hdu, first: number, target: T): T {
  const axes = imageAxes(hdu);
  const size = bytesPerValue(hdu.bitpix);
  const [needed, held] = [first + target.length, axes.length === 0 ? 0 : product(axes)];
  if (first < 0 || needed > held) {
    throw hdu.header.fault(`expected an image of at least ${needed} pixels, found ${held}.`);
  }
  const scaling = pixelScaling(hdu);
  // Single precision would round a large stored integer before its zero point is taken off.
  const isExact =
    (hdu.kind === 'image' && hdu.bitpix < 32) ||
    scaling.zero === 0 ||
    target instanceof Float64Array;
  const values = isExact ? target : new Float64Array(target.length);
  if (hdu.kind === 'image') {
    decodeInto(values, hdu.bitpix, (bytes) =>
      hdu.file.readBytes(hdu.dataOffset + first * size, bytes),
    );
  } else unpackPixels(hdu, first, values);
  applyScaling(values, scaling);
  if (values !== target) target.set(values);
  return target;
}

/** A box of pixels, counted from 0, with NAXIS1 first. */
export interface ImageSlice {
  start: number[];
  count: number[];
}

/** The whole image or a box of it, with NAXIS1 varying fastest. */
export function readImage(hdu: Hdu, slice?: ImageSlice): Float64Array {
  const axes = imageAxes(hdu);
  const { start, count } = slice ?? { start: axes.map(() => 0), count: axes };
  const fits = axes.every(
    (length, axis) => start[axis] >= 0 && start[axis] + count[axis] <= length,
  );
  if (!fits || count.length !== axes.length) {
    const box = `${count.join(' × ')} pixels from (${start.join(', ')})`;
    throw hdu.header.fault(`expected an image with ${box}, found ${axes.join(' × ')}.`);
  }
  const pixels = new Float64Array(axes.length === 0 ? 0 : product(count));
  // Whole axes, and the first partial one, lie together in the file.
  const joined = axes.findIndex((length, axis) => count[axis] < length) + 1 || axes.length;
  const run = product(count.slice(0, joined));
  for (let offset = 0; offset < pixels.length; offset += run) {
    let [first, stride, rest] = [0, 1, offset];
    for (let axis = 0; axis < axes.length; axis++) {
      first += (start[axis] + (rest % count[axis])) * stride;
      rest = Math.floor(rest / count[axis]);
      stride *= axes[axis];
    }
    readPixels(hdu, first, pixels.subarray(offset, offset + run));
  }
  return pixels;
}
