import { Saved } from './saved.svelte.ts';

/** The file or run whose details the Project workspace shows. */
export const inspected = new Saved<{ fileId: number | null; runId: number | null }>('inspected', {
  fileId: null,
  runId: null,
});

export function inspectFile(fileId: number): void {
  inspected.set({ fileId, runId: null });
}
