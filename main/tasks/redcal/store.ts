import { closeSync, openSync, readSync, rmSync, writeSync } from 'node:fs';
import { onFile } from '../../formats/files/access.ts';

/** Spectra that are made a time at a time, and written out in another order. */
export interface SpectrumStore {
  /** @param values [channel][item][part] */
  put(time: number, polarization: number, values: Float64Array, firstItem?: number): void;
  /** [channel][part], which lasts until the next call. */
  get(
    time: number,
    polarization: number,
    item: number,
    channel: number,
    count: number,
  ): Float64Array;
  close(): void;
}

export interface StoreShape {
  timeCount: number;
  polarizationCount: number;
  itemCount: number;
  channelCount: number;
  partCount: number;
}

/** Numbers beyond this many, 16 MB, go to disk. */
const MOST_IN_MEMORY = 2 ** 21;

interface Shelf {
  write(start: number, values: Float64Array): void;
  read(start: number, count: number): Float64Array;
  close(): void;
}

function memoryShelf(length: number): Shelf {
  const all = new Float64Array(length);
  return {
    write: (start, values) => all.set(values, start),
    read: (start, count) => all.subarray(start, start + count),
    close: () => undefined,
  };
}

function fileShelf(path: string, longestRead: number): Shelf {
  const descriptor = onFile(path, () => openSync(path, 'w+'));
  const buffer = new Float64Array(longestRead);
  return {
    write(start, values) {
      for (let done = 0; done < values.byteLength;) {
        const left = values.byteLength - done;
        done += onFile(path, () => writeSync(descriptor, values, done, left, 8 * start + done));
      }
    },
    read(start, count) {
      onFile(path, () => readSync(descriptor, buffer, 0, 8 * count, 8 * start));
      return buffer.subarray(0, count);
    },
    close() {
      closeSync(descriptor);
      rmSync(path, { force: true });
    },
  };
}

/** @param path a scratch file, made only if the spectra are many */
export function spectrumStore(shape: StoreShape, path: string): SpectrumStore {
  const { timeCount, polarizationCount, itemCount, channelCount, partCount } = shape;
  const perItem = channelCount * partCount;
  const length = timeCount * polarizationCount * itemCount * perItem;
  const shelf = length > MOST_IN_MEMORY ? fileShelf(path, perItem) : memoryShelf(length);
  const startOf = (time: number, polarization: number, item: number): number =>
    ((time * polarizationCount + polarization) * itemCount + item) * perItem;
  const turned = new Float64Array(itemCount * perItem);
  return {
    put(time, polarization, values, firstItem = 0) {
      for (let channel = 0, from = 0; channel < channelCount; channel++) {
        for (let to = channel * partCount; to < values.length; to += perItem)
          for (let part = 0; part < partCount; part++) turned[to + part] = values[from++];
      }
      shelf.write(startOf(time, polarization, firstItem), turned.subarray(0, values.length));
    },
    get: (time, polarization, item, channel, count) =>
      shelf.read(startOf(time, polarization, item) + channel * partCount, count * partCount),
    close: () => shelf.close(),
  };
}
