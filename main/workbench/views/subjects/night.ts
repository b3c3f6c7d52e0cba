import { basename } from 'node:path';
import { listVisibilities, openVisibilities } from '../../../formats/visibility-formats.ts';
import type { VisibilityDataset } from '../../../science/visibilities/dataset.ts';
import {
  columnNames,
  columnOver,
  shareColumns,
  widthOf,
} from '../../../science/visibilities/join/columns.ts';
import { joinVisibilities } from '../../../science/visibilities/join/join.ts';
import { allocateRows, type Rows } from '../../../science/visibilities/metadata.ts';
import { publishedRows, publishRows } from './published-rows.ts';

function sharedRows(count: number): Rows {
  const rows = allocateRows(0);
  for (const name of columnNames(rows)) {
    const like = rows[name] ?? new Int32Array();
    const length = count * widthOf(name);
    const buffer = new SharedArrayBuffer(length * like.BYTES_PER_ELEMENT);
    Object.assign(rows, { [name]: columnOver(like, buffer, 0, length) });
  }
  return rows;
}

/** The rows of many files, end to end in memory that every worker shares. */
class RowStore {
  readonly #partCount: number;
  readonly #parts: Rows[] = [];
  #count = 0;
  rows: Rows;
  /** False while it is another worker's, which is only read. */
  isOwn = false;

  constructor(partCount: number, offered = sharedRows(0)) {
    this.#partCount = partCount;
    this.rows = offered;
  }

  #place(part: Rows): void {
    if (this.isOwn) {
      for (const name of columnNames(this.rows)) {
        this.rows[name]?.set(part[name] ?? [], this.#count * widthOf(name));
      }
    }
    shareColumns(part, this.rows, this.#count);
    this.#count += part.timeJd.length;
  }

  /** Moves a file's rows in, so that no more than one file's are ever held apart. */
  add(part: Rows): void {
    this.#parts.push(part);
    const needed = this.#count + part.timeJd.length;
    if (needed <= this.rows.timeJd.length) this.#place(part);
    if (part.timeJd.buffer === this.rows.timeJd.buffer) return;
    // Room that is never written to takes no memory, so guess high.
    const toCome = this.#partCount - this.#parts.length;
    this.rows = sharedRows(needed + Math.ceil((1.5 * toCome * needed) / this.#parts.length));
    this.isOwn = true;
    this.#count = 0;
    for (const each of this.#parts) this.#place(each);
  }
}

/** Opens files as one dataset, whose rows are held once however many workers open it. */
export function openNight(paths: string[]): VisibilityDataset {
  const key = JSON.stringify(paths);
  const sources = listVisibilities(paths);
  const store = new RowStore(sources.length, publishedRows(key));
  const parts: VisibilityDataset[] = [];
  try {
    for (const source of sources) {
      parts.push(openVisibilities(source));
      store.add(parts[parts.length - 1].metadata.rows);
    }
    if (store.isOwn) publishRows(key, store.rows);
    return joinVisibilities(parts, {
      names: sources.map(([path]) => basename(path)),
      keepsOrder: true,
    });
  } catch (error) {
    for (const part of parts) part.close();
    throw error;
  }
}
