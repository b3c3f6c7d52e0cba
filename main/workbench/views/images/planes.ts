import { z } from 'zod';
import { type FitsImage, openFitsImage } from '../../../formats/fits-image/read.ts';
import type { Cancellable } from '../../../tasks/framework/task.ts';
import { FileCache } from '../subjects/file-cache.ts';

const place = z.int().min(0).optional();
const ends = z.tuple([z.number(), z.number()]);

export const planeSchema = z.object({
  path: z.string().min(1),
  channel: place,
  polarization: place,
  time: place,
});

export type PlaneChoice = z.output<typeof planeSchema>;

/** In pixels, with whole numbers at their centres. */
export const boxSchema = z.object({ x: ends, y: ends });

export type PixelBox = z.output<typeof boxSchema>;

const images = new FileCache<FitsImage>(4);

/** The cache owns the image: do not close it. */
export function cachedImage(path: string): FitsImage {
  return images.get(path, () => {
    const value = openFitsImage(path);
    return { value, paths: [path], release: () => value.close() };
  });
}

const PIXELS_PER_READ = 2 ** 19;

/** Visits rows from and up to, holding few at a time. */
export function eachRow(
  plane: PlaneChoice,
  [start, end]: [number, number],
  request: Cancellable,
  visit: (pixels: Float32Array, row: number) => void,
): void {
  const image = cachedImage(plane.path);
  const { width } = image.header;
  const step = Math.ceil(PIXELS_PER_READ / width);
  for (let first = start; first < end; first += step) {
    request.checkpoint();
    const pixels = image.readRows(plane, [first, Math.min(end, first + step)]);
    for (let at = 0; at < pixels.length; at += width)
      visit(pixels.subarray(at, at + width), first + at / width);
  }
}

/** The pixels that a range touches, from and up to. */
export function pixelsWithin([low, high]: [number, number], length: number): [number, number] {
  const clamped = (value: number): number => Math.min(length, Math.max(0, value));
  const start = clamped(Math.floor(low + 0.5));
  return [start, Math.max(start, clamped(Math.ceil(high + 0.5)))];
}
