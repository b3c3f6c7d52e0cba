import { randomUUID } from 'node:crypto';
import { closeSync, openSync, readSync, rmSync, writeSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { onFile } from '../../formats/files/access.ts';
import { bytesOf } from '../../science/numerics/bytes.ts';

/** Results kept between the pool, which makes them in any order, and a writer, which pulls them in its own. */
export interface Spool {
  put(values: ArrayBufferView, offset: number): void;
  take(values: ArrayBufferView, offset: number): void;
  close(): void;
}

const MOST_BYTES_IN_MEMORY = 2 ** 25;

/** In memory if it is small, and otherwise on the disk that holds `output`. */
export function createSpool(byteCount: number, output: string): Spool {
  if (byteCount <= MOST_BYTES_IN_MEMORY) {
    const held = new Uint8Array(byteCount);
    return {
      put: (values, offset) => held.set(bytesOf(values), offset),
      take: (values, offset) =>
        bytesOf(values).set(held.subarray(offset, offset + values.byteLength)),
      close: () => undefined,
    };
  }
  const path = join(dirname(output), `.fringeworks-spool-${randomUUID()}`);
  const descriptor = onFile(output, () => openSync(path, 'wx+'));
  // Where an open file can lose its name, not even a killed process leaves it behind.
  if (process.platform !== 'win32') rmSync(path);
  return {
    put(values, offset) {
      const bytes = bytesOf(values);
      for (let done = 0; done < bytes.length;) {
        done += onFile(output, () =>
          writeSync(descriptor, bytes, done, bytes.length - done, offset + done),
        );
      }
    },
    take: (values, offset) =>
      void onFile(output, () =>
        readSync(descriptor, bytesOf(values), 0, values.byteLength, offset),
      ),
    close() {
      closeSync(descriptor);
      rmSync(path, { force: true });
    },
  };
}
