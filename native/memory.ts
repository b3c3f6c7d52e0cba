import { addon } from './addon.ts';

/** Gives the system back the memory that any thread has freed. It takes some milliseconds. */
export function returnFreedMemory(): void {
  (addon() as { returnFreedMemory(): void }).returnFreedMemory();
}
