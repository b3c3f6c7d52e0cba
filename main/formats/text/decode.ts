import { isUtf8 } from 'node:buffer';
import { readFileSync } from 'node:fs';
import { InputError } from '../../science/errors.ts';
import { onFile, probeFile } from '../files/access.ts';

/** V8's longest string is a little over this. */
const LARGEST_TEXT_BYTES = 500e6;

/** From a byte-order mark, or from the zero bytes that UTF-16 puts beside Latin letters. */
function wideEncoding(bytes: Uint8Array): string | undefined {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return 'utf-16le';
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return 'utf-16be';
  if (bytes[0] !== 0 && bytes[1] === 0 && bytes[2] !== 0 && bytes[3] === 0) return 'utf-16le';
  if (bytes[0] === 0 && bytes[1] !== 0 && bytes[2] === 0 && bytes[3] !== 0) return 'utf-16be';
  return undefined;
}

function decodeBytes(bytes: Uint8Array): string {
  const wide = wideEncoding(bytes);
  if (wide) return new TextDecoder(wide).decode(bytes);
  try {
    // Streaming lets the start of a file end in the middle of a character.
    return new TextDecoder('utf-8', { fatal: true }).decode(bytes, { stream: true });
  } catch {
    return new TextDecoder('windows-1252').decode(bytes);
  }
}

/**
 * Text in UTF-8, UTF-16 or Windows-1252, with plain line feeds and spaces. Nothing if the bytes
 * are not text.
 */
export function decodeText(bytes: Uint8Array): string | undefined {
  const text = decodeBytes(bytes);
  if (text.includes('\0')) return undefined;
  return text
    .replace(/\r\n?/g, '\n')
    .replace(/[\u00a0\u202f]/g, ' ')
    .replace(/[\ufeff\u200b]/g, '');
}

/** Other code pages, and UTF-8 with a stray byte, read as runs of letters that no language has. */
function requireWestern(text: string, file: string): void {
  const at = text.search(/[^\0-\x7f]{3}|[ÂÃ][\x80-¿]/);
  if (at < 0) return;
  const cause = 'expected UTF-8, UTF-16 or Windows-1252, found another encoding. Save it as UTF-8.';
  throw new InputError(cause, { file, line: text.slice(0, at).split('\n').length });
}

/** Reads a file that a person typed or exported. */
export function readText(file: string): string {
  const { isFolder, sizeBytes, head } = probeFile(file);
  if (isFolder) throw new InputError('expected a text file, found a folder.', { file });
  const notText = new InputError('expected text, found binary data.', { file });
  if (decodeText(head) === undefined) throw notText;
  if (sizeBytes > LARGEST_TEXT_BYTES) {
    throw new InputError(`expected under 500 MB of text, found ${sizeBytes} bytes.`, { file });
  }
  const bytes = onFile(file, () => readFileSync(file));
  const text = decodeText(bytes);
  if (text === undefined) throw notText;
  if (!wideEncoding(bytes) && !isUtf8(bytes)) requireWestern(text, file);
  return text;
}

/** A user's text as a message quotes it. */
export function quoted(text: string): string {
  if (text === '') return 'nothing';
  return JSON.stringify(text.length > 60 ? `${text.slice(0, 60)}…` : text);
}
