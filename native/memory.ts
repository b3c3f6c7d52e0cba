import { addon } from './addon.ts';

/** Gives the system back the memory that any thread has freed. It takes some milliseconds. */
export function returnFreedMemory(): void {
  (addon() as { returnFreedMemory(): void }).returnFreedMemory();
}

/**
 * Frees shared arrays that are finished with. Each thread that has seen one would otherwise keep it
 * until it next collects garbage, which an idle thread never does.
 */
export function discardShared(arrays: ArrayBufferView[]): void {
  const binding = addon() as { discardPages(bytes: Uint8Array): void };
  for (const { buffer } of arrays) binding.discardPages(new Uint8Array(buffer));
}

/** On huge pages where it can be, which are quicker to fill and to read out of order. */
export function largeSharedBuffer(bytes: number): SharedArrayBuffer {
  const buffer = new SharedArrayBuffer(bytes);
  (addon() as { preferHugePages(bytes: Uint8Array): void }).preferHugePages(new Uint8Array(buffer));
  return buffer;
}
