import { closeSync, openSync, readSync } from 'node:fs';
import { InputError } from '../../science/errors.ts';
import { onFile, probeFile } from '../files/access.ts';
import { decodeText, readText } from './decode.ts';
import { Table, type TableKind } from './table.ts';

const BLOCK_BYTES = 2 ** 20;
const LARGEST_WHOLE_BYTES = 4 * BLOCK_BYTES;
const LONGEST_LINE_BYTES = 256 * BLOCK_BYTES;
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
    let bytes = Buffer.alloc(BLOCK_BYTES);
    for (let position = 0; position < sizeBytes;) {
      const count = onFile(file, () => readSync(descriptor, bytes, 0, bytes.length, position));
      const isLast = count < bytes.length;
      const end = isLast ? count : bytes.lastIndexOf(LINE_FEED) + 1;
      if (end === 0 && !isLast && bytes.length < LONGEST_LINE_BYTES) {
        bytes = Buffer.alloc(4 * bytes.length);
        continue;
      }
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
      yield new Table(file, `${header}\n${block}`, kind, linesBefore - 1);
    }
    for (let at = block.indexOf('\n'); at >= 0; at = block.indexOf('\n', at + 1)) linesBefore++;
  }
}
