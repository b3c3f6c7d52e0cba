import { statSync } from 'node:fs';
import type { VisibilityMetadata } from '../../science/visibilities/metadata.ts';

/** A larger header is mostly its rows, which are as quick to read as to copy. */
const MOST_ROWS = 5000;
/** In rows, with what else each header holds counted as so many more. A night's products fit. */
const CAPACITY = 150_000;
const ROWS_PER_ANTENNA = 8;

let headers: Map<string, VisibilityMetadata> | undefined;
let held = 0;

const weightOf = ({ rows, telescope, channels }: VisibilityMetadata): number =>
  100 +
  rows.timeJd.length +
  ROWS_PER_ANTENNA * telescope.antennas.length +
  channels.frequency.length / 4;

/** For a process that opens the same small files over and over, which takes longer than reading their data. */
export function rememberHeaders(): void {
  headers ??= new Map();
}

/** A copy of what `read` gave for this very file before, if headers are being remembered. */
export function headerOf(path: string, read: () => VisibilityMetadata): VisibilityMetadata {
  if (!headers) return read();
  const { dev, ino, size, mtimeMs, ctimeMs } = statSync(path);
  const key = [dev, ino, size, mtimeMs, ctimeMs, path].join();
  const header = headers.get(key) ?? read();
  if (header.rows.timeJd.length > MOST_ROWS) return header;
  if (!headers.delete(key)) held += weightOf(header);
  headers.set(key, header);
  for (const [oldest, forgotten] of headers) {
    if (held <= CAPACITY) break;
    headers.delete(oldest);
    held -= weightOf(forgotten);
  }
  return structuredClone(header);
}
