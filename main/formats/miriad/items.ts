import { existsSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { InputError } from '../../science/errors.ts';
import { onFile } from '../files/access.ts';
import {
  decodeValue,
  encodeValue,
  labelBytes,
  LONGEST_NAME,
  type MiriadInput,
  type MiriadType,
  type MiriadValue,
  roundUp,
} from './types.ts';

// A dataset is a folder of named items. A large item is a file. Small ones share the file `header`,
// where each has a 16-byte entry (its name, with its length in the last byte) and then its bytes.
const ENTRY_BYTES = 16;
export const LARGEST_SMALL_ITEM = 64;
const LARGEST_WHOLE_ITEM = 2 ** 28;

/** An item's first four bytes give its type. Zero marks mixed binary, and plain text has none. */
const TYPE_CODES: Record<MiriadType, number> = { a: 1, i: 2, j: 3, r: 4, d: 5, c: 7, l: 8 };

export function isItemName(name: string): boolean {
  return name.length <= LONGEST_NAME && /^[a-z][a-z0-9_-]*$/.test(name) && name !== 'header';
}

export function encodeItem(value: MiriadInput, type: MiriadType): Buffer {
  const label = Buffer.alloc(labelBytes(type));
  label.writeInt32BE(TYPE_CODES[type]);
  return Buffer.concat([label, encodeValue(value, type)]);
}

export function encodeHeader(items: Map<string, Uint8Array>): Buffer {
  const entries = [...items].map(([name, bytes]) => {
    const entry = Buffer.alloc(ENTRY_BYTES + roundUp(bytes.length, ENTRY_BYTES));
    entry.write(name);
    entry[ENTRY_BYTES - 1] = bytes.length;
    entry.set(bytes, ENTRY_BYTES);
    return entry;
  });
  return Buffer.concat(entries);
}

function readWhole(file: string): Buffer {
  const { size } = onFile(file, () => statSync(file));
  if (size <= LARGEST_WHOLE_ITEM) return onFile(file, () => readFileSync(file));
  throw new InputError(`expected an item small enough to read whole, found ${size} bytes.`, {
    file,
  });
}

function readHeader(file: string): Map<string, Buffer> {
  const bytes = readWhole(file);
  const items = new Map<string, Buffer>();
  for (let at = 0; at < bytes.length;) {
    const start = at + ENTRY_BYTES;
    const name = bytes.toString('latin1', at, start - 1).split('\0')[0];
    const length = bytes[start - 1];
    if (!(start + length <= bytes.length) || !/^[!-~]+$/.test(name)) {
      const cause = 'expected the name and value of an item. The file is cut short or damaged.';
      throw new InputError(cause, { file, part: `byte ${at}` });
    }
    items.set(name, bytes.subarray(start, start + length));
    at = start + roundUp(length, ENTRY_BYTES);
  }
  return items;
}

/** The items of a MIRIAD dataset, by name. */
export class MiriadItems {
  readonly folder: string;
  private readonly small: Map<string, Buffer>;

  constructor(folder: string) {
    this.folder = folder;
    this.small = readHeader(this.requiredFile('header'));
  }

  names(): string[] {
    const files = onFile(this.folder, () => readdirSync(this.folder));
    const large = files.filter((name) => this.isLarge(name));
    return [...new Set([...this.small.keys(), ...large])];
  }

  /** Whether the item is a file of its own. */
  isLarge(name: string): boolean {
    if (this.small.has(name) || !isItemName(name)) return false;
    return statSync(join(this.folder, name), { throwIfNoEntry: false })?.isFile() ?? false;
  }

  /** The item as stored, with its label. */
  bytes(name: string): Buffer | undefined {
    return this.isLarge(name) ? readWhole(join(this.folder, name)) : this.small.get(name);
  }

  /** The item's text or numbers. Mixed binary items, such as `gains`, have only `bytes`. */
  get(name: string): MiriadValue | undefined {
    const bytes = this.bytes(name);
    if (!bytes) return undefined;
    const code = bytes.length < 4 ? -1 : bytes.readInt32BE(0);
    const type = (Object.keys(TYPE_CODES) as MiriadType[]).find((key) => TYPE_CODES[key] === code);
    if (type) return decodeValue(bytes.subarray(labelBytes(type)), type);
    return bytes[0] === 0 ? undefined : decodeValue(bytes, 'a');
  }

  number(name: string): number | undefined {
    const value = this.get(name);
    return typeof value === 'string' ? undefined : value?.[0];
  }

  text(name: string): string | undefined {
    const value = this.get(name);
    return typeof value === 'string' ? value : undefined;
  }

  requiredFile(name: string): string {
    const file = join(this.folder, name);
    if (existsSync(file)) return file;
    throw this.missing(name);
  }

  missing(name: string): InputError {
    const cause = `expected a MIRIAD visibility dataset, found no "${name}" in it. Copy the whole folder again.`;
    return new InputError(cause, { file: this.folder });
  }
}
