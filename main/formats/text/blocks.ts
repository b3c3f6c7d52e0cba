import { closeSync, openSync, readSync } from 'node:fs';
import { InputError } from '../../science/errors.ts';
import { onFile, probeFile } from '../files/access.ts';
import { decodeText, readText } from './decode.ts';
import { type Column, Table, type TableKind } from './table.ts';

const BLOCK_BYTES = 2 ** 20;
const LARGEST_WHOLE_BYTES = 4 * BLOCK_BYTES;
const LINE_FEED = 10;

/** A text file in pieces that end with a line. Only UTF-16 and small files are read whole. */
export function* textBlocks(file: string): Generator<string> {
  const { sizeBytes, head } = probeFile(file);
  if (sizeBytes <= LARGEST_WHOLE_BYTES || head.includes(0) || !head.includes(LINE_FEED)) {
    yield readText(file);
    return;
  }
  const descriptor = onFile(file, () => openSync(file, 'r'));
  try {
    const bytes = Buffer.alloc(BLOCK_BYTES);
    for (let position = 0; position < sizeBytes;) {
      const count = onFile(file, () => readSync(descriptor, bytes, 0, BLOCK_BYTES, position));
      const isLast = count < BLOCK_BYTES;
      const end = isLast ? count : bytes.lastIndexOf(LINE_FEED) + 1;
      const text = end > 0 ? decodeText(bytes.subarray(0, end)) : undefined;
      if (text === undefined) {
        throw new InputError(`expected lines of text after byte ${position}, found other data.`, {
          file,
        });
      }
      yield text;
      position += end;
    }
  } finally {
    closeSync(descriptor);
  }
}

export function* textLines(file: string): Generator<{ text: string; line: number }> {
  let line = 0;
  for (const block of textBlocks(file)) {
    const lines = block.split('\n');
    if (block.endsWith('\n')) lines.pop();
    for (const text of lines) yield { text, line: ++line };
  }
}

/** A later block of a table, below a copy of its header. */
class ContinuedTable extends Table {
  linesBefore = 0;

  override fault(cause: string, line = 1, column?: Column): InputError {
    return super.fault(cause, line + this.linesBefore - 1, column);
  }
}

/** A table of any length, as several with the same columns. */
export function* tableBlocks(file: string, kind: TableKind): Generator<Table> {
  let header: string | undefined;
  let linesBefore = 0;
  for (const block of textBlocks(file)) {
    if (header === undefined) {
      const table = new Table(file, block, kind);
      header = block.split('\n', table.headerLine)[table.headerLine - 1];
      yield table;
    } else {
      yield Object.assign(new ContinuedTable(file, `${header}\n${block}`, kind), { linesBefore });
    }
    for (let at = block.indexOf('\n'); at >= 0; at = block.indexOf('\n', at + 1)) linesBefore++;
  }
}
