import { closeSync, mkdirSync, openSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { onFile } from '../files/access.ts';
import { viewOf } from '../files/window.ts';
import { encodeHeader, encodeItem, isItemName, LARGEST_SMALL_ITEM } from './items.ts';
import { BITS_PER_WORD } from './mask.ts';
import { ENTRY, ENTRY_ALIGNMENT, MOST_VARIABLES } from './stream.ts';
import {
  encodeValue,
  labelBytes,
  LONGEST_NAME,
  type MiriadInput,
  type MiriadType,
  putNumber,
  numberBytes,
  roundUp,
} from './types.ts';

const BUFFER_BYTES = 2 ** 20;

class BufferedFile {
  bytes = Buffer.alloc(BUFFER_BYTES);
  view = viewOf(this.bytes);
  size = 0;
  private used = 0;
  private readonly descriptor: number;

  constructor(path: string) {
    this.descriptor = openSync(path, 'wx');
  }

  /** Adds `length` bytes to the file, and returns where to fill them in. */
  append(length: number): number {
    if (this.used + length > this.bytes.length) this.flush();
    if (length > this.bytes.length) {
      this.bytes = Buffer.alloc(length);
      this.view = viewOf(this.bytes);
    }
    this.size += length;
    this.used += length;
    return this.used - length;
  }

  flush(): void {
    writeFileSync(this.descriptor, this.bytes.subarray(0, this.used));
    this.used = 0;
  }

  close(): void {
    closeSync(this.descriptor);
  }
}

class MaskWriter {
  readonly file: BufferedFile;
  count = 0;
  private word = 0;

  constructor(path: string) {
    this.file = new BufferedFile(path);
    const label = encodeItem([], 'i');
    this.file.bytes.set(label, this.file.append(label.length));
  }

  add(flags: Uint8Array): void {
    let { word } = this;
    let bit = this.count % BITS_PER_WORD;
    for (let sample = 0; sample < flags.length; sample++) {
      word |= Number(flags[sample] === 0) << bit;
      if (++bit < BITS_PER_WORD) continue;
      this.file.view.setInt32(this.file.append(4), word);
      word = bit = 0;
    }
    this.word = word;
    this.count += flags.length;
  }

  finish(): void {
    if (this.count % BITS_PER_WORD > 0) this.file.view.setInt32(this.file.append(4), this.word);
    this.file.flush();
  }
}

interface WrittenVariable {
  index: number;
  type: MiriadType;
  length: number;
  /** Kept for text and single numbers, which are not written again until they change. */
  last?: string | number;
}

/** The items that the writer makes from the records. */
export const STRUCTURAL_ITEMS = [
  'visdata',
  'vartable',
  'flags',
  'wflags',
  'vislen',
  'ncorr',
  'nwcorr',
];

export function isVariableName(name: string): boolean {
  return name.length <= LONGEST_NAME && /^[!-~]+$/.test(name);
}

/** Writes a MIRIAD dataset into a new folder, a variable at a time. Call `finish`, then `close`. */
export class MiriadWriter {
  private readonly folder: string;
  private readonly data: BufferedFile;
  private readonly masks = new Map<string, MaskWriter>();
  private readonly variables = new Map<string, WrittenVariable>();
  private readonly items = new Map<string, Uint8Array>();

  constructor(folder: string) {
    this.folder = folder;
    onFile(folder, () => mkdirSync(folder));
    this.data = new BufferedFile(join(folder, 'visdata'));
  }

  /** Sets an item to a value of a type, or else to plain text or bytes as they are. */
  setItem(name: string, ...[value, type]: [MiriadInput, MiriadType] | [string | Uint8Array]): void {
    if (!isItemName(name)) throw new RangeError(`"${name}" cannot name a MIRIAD item.`);
    this.items.set(
      name,
      type ? encodeItem(value, type) : Buffer.from(value as string | Uint8Array),
    );
  }

  /** Sets a variable from the current record on. */
  set(name: string, type: MiriadType, value: MiriadInput): void {
    const variable = this.variableNamed(name, type);
    if (value === variable.last && name !== 'corr') return;
    variable.last = typeof value === 'object' ? undefined : value;
    const { data } = this;
    if (typeof value === 'string' || type === 'a') {
      const bytes = encodeValue(value, type);
      const at = this.startValue(variable, bytes.length);
      data.bytes.set(bytes, at);
      return;
    }
    const values = typeof value === 'number' ? [value] : value;
    const step = numberBytes(type);
    const at = this.startValue(variable, values.length * step);
    if (
      (values instanceof Float32Array && type === 'r') ||
      (values instanceof Float64Array && type === 'd')
    ) {
      const target = data.bytes.subarray(at, at + values.byteLength);
      target.set(new Uint8Array(values.buffer, values.byteOffset, values.byteLength));
      if (step === 4) target.swap32();
      else target.swap64();
      return;
    }
    for (let index = 0; index < values.length; index++) {
      putNumber(data.view, at + index * step, type, values[index]);
    }
  }

  /** Flags the record's `corr`, or with `wflags` its `wcorr`. Non-zero is bad. */
  addFlags(flags: Uint8Array, mask: 'flags' | 'wflags' = 'flags'): void {
    let writer = this.masks.get(mask);
    if (!writer) this.masks.set(mask, (writer = new MaskWriter(join(this.folder, mask))));
    writer.add(flags);
  }

  endRecord(): void {
    this.startEntry(0, ENTRY.endOfRecord, ENTRY_ALIGNMENT);
  }

  finish(): void {
    this.data.flush();
    for (const mask of this.masks.values()) mask.finish();
    this.setItem('vislen', this.data.size, 'l');
    this.setItem('ncorr', this.masks.get('flags')?.count ?? 0, 'l');
    this.setItem('nwcorr', this.masks.get('wflags')?.count ?? 0, 'l');
    this.setItem(
      'vartable',
      [...this.variables].map(([name, { type }]) => `${type} ${name}\n`).join(''),
    );
    const small = new Map<string, Uint8Array>();
    for (const [name, bytes] of this.items) {
      const isLabelled = bytes[0] === 0;
      if (isLabelled && bytes.length <= LARGEST_SMALL_ITEM) small.set(name, bytes);
      else writeFileSync(join(this.folder, name), bytes);
    }
    writeFileSync(join(this.folder, 'header'), encodeHeader(small));
  }

  close(): void {
    this.data.close();
    for (const mask of this.masks.values()) mask.file.close();
  }

  private variableNamed(name: string, type: MiriadType): WrittenVariable {
    let variable = this.variables.get(name);
    if (!variable) {
      const index = this.variables.size;
      if (!isVariableName(name) || index >= MOST_VARIABLES) {
        throw new RangeError(
          `MIRIAD holds ${MOST_VARIABLES} variables with names of up to ${LONGEST_NAME} characters, so not "${name}".`,
        );
      }
      this.variables.set(name, (variable = { index, type, length: -1 }));
    }
    if (variable.type === type) return variable;
    throw new TypeError(`The MIRIAD variable "${name}" has type ${variable.type}, not ${type}.`);
  }

  private startEntry(index: number, kind: number, size: number): number {
    const at = this.data.append(size);
    this.data.view.setFloat64(at + size - 8, 0);
    this.data.view.setFloat64(at, 0);
    this.data.bytes[at] = index;
    this.data.bytes[at + 2] = kind;
    return at;
  }

  private startValue(variable: WrittenVariable, length: number): number {
    if (variable.length !== length) {
      const at = this.startEntry(variable.index, ENTRY.length, ENTRY_ALIGNMENT);
      this.data.view.setInt32(at + 4, length);
      variable.length = length;
    }
    const label = labelBytes(variable.type);
    return (
      label + this.startEntry(variable.index, ENTRY.value, roundUp(label + length, ENTRY_ALIGNMENT))
    );
  }
}
