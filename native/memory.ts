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
