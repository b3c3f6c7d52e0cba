import { InputError } from '../../science/errors.ts';
import { FileWindow } from '../files/window.ts';
import { type Contents, readContents } from './contents.ts';
import { Cursor } from './cursor.ts';
import { type Descriptor, type NamedStructures, readDescriptor } from './descriptors.ts';
import { InflatedWindow } from './inflated-window.ts';
import { IdlValue } from './value.ts';

// A signature, then records. Each starts with its kind and the position of the next; in a
// compressed file, the rest of it is a zlib stream.
const SIGNATURES = { plain: 'SR\0\x04', compressed: 'SR\0\x06' };
const RECORD = { variable: 2, end: 6, heapValue: 16, longOffsets: 17 };
const VALUE_MARK = 7;
const READ_BYTES = 4096;

interface Span {
  from: number;
  to: number;
}

interface StoredValue extends Span {
  descriptor: Descriptor;
  /** Where the value follows its descriptor. */
  position: number;
  contents?: Contents;
}

export function isIdlSave(head: Buffer): boolean {
  return Object.values(SIGNATURES).includes(head.toString('latin1', 0, 4));
}

/** An IDL save file. Opening it reads what each record holds, and no values. */
export class IdlSaveFile {
  private readonly file: FileWindow;
  private readonly variables = new Map<string, StoredValue>();
  private readonly heap = new Map<number, StoredValue>();
  private readonly inflated: InflatedWindow[] = [];
  private isCompressed = false;

  constructor(path: string) {
    this.file = new FileWindow(path, READ_BYTES);
    try {
      this.readSignature();
      this.readRecords();
    } catch (error) {
      this.close();
      throw error;
    }
  }

  /** In lower case. */
  names(): string[] {
    return [...this.variables.keys()];
  }

  optionalVariable(name: string): IdlValue | undefined {
    return IdlValue.of(
      this.contentsOf(this.variables.get(name)),
      (index) => this.contentsOf(this.heap.get(index)),
      { file: this.file.path, part: name },
    );
  }

  /** The first of these variables that has a value. */
  variable(...names: string[]): IdlValue {
    for (const name of names) {
      const value = this.optionalVariable(name);
      if (value) return value;
    }
    const found = this.names().slice(0, 8).join(', ') || 'no variables';
    throw new InputError(`expected a value for ${names.join(' or ')}, found ${found}.`, {
      file: this.file.path,
    });
  }

  close(): void {
    for (const window of this.inflated) window.close();
    this.file.close();
  }

  private readSignature(): void {
    const head = this.file.slice(0, Math.min(4, this.file.size));
    this.isCompressed = head.toString('latin1') === SIGNATURES.compressed;
    if (isIdlSave(head)) return;
    const found = head.length === 0 ? 'an empty file' : 'something else';
    throw new InputError(`expected an IDL save file, found ${found}.`, { file: this.file.path });
  }

  private readRecords(): void {
    const { file } = this;
    const named: NamedStructures = new Map();
    let hasLongOffsets = false;
    for (let start = 4; ;) {
      const header = file.slice(start, 4);
      const kind = header.readInt32BE(0);
      if (kind === RECORD.end) return;
      const words = file.slice(start + 4, 8);
      const [low, high] = hasLongOffsets ? [4, 0] : [0, 4];
      const to = words.readUInt32BE(low) + 2 ** 32 * words.readUInt32BE(high);
      const from = start + (hasLongOffsets ? 20 : 16);
      if (to < from || to > file.size) {
        throw new InputError(
          `expected a record that ends within the file's ${file.size} bytes, found one that ends at ${to}. The file is cut short or damaged: copy it again.`,
          { file: file.path, part: `byte ${start}` },
        );
      }
      if (kind === RECORD.longOffsets) hasLongOffsets = true;
      if (kind === RECORD.variable || kind === RECORD.heapValue)
        this.describe(kind, { from, to }, named);
      start = to;
    }
  }

  private describe(kind: number, span: Span, named: NamedStructures): void {
    const cursor = this.cursorOn(span);
    const key =
      kind === RECORD.variable
        ? cursor.text().toLowerCase()
        : cursor.list(2, () => cursor.integer())[0];
    const descriptor = readDescriptor(cursor, named);
    if (descriptor.type !== 'undefined') cursor.expect(VALUE_MARK, 'a value');
    const stored = { ...span, descriptor, position: cursor.position };
    if (cursor.window instanceof InflatedWindow) cursor.window.close();
    if (typeof key === 'string') this.variables.set(key, stored);
    else this.heap.set(key, stored);
  }

  private contentsOf(stored: StoredValue | undefined): Contents | undefined {
    if (!stored || stored.contents) return stored?.contents;
    const cursor = this.cursorOn(stored);
    if (cursor.window instanceof InflatedWindow) this.inflated.push(cursor.window);
    cursor.position = stored.position;
    stored.contents = readContents(cursor, stored.descriptor);
    return stored.contents;
  }

  private cursorOn({ from, to }: Span): Cursor {
    const place = { file: this.file.path, part: `the record at byte ${from}` };
    if (!this.isCompressed) return new Cursor(this.file, from, to, place);
    const window = new InflatedWindow(this.file, from, to);
    return new Cursor(window, 0, window.greatestSize, place);
  }
}

export function withIdlSave<T>(path: string, use: (file: IdlSaveFile) => T): T {
  const file = new IdlSaveFile(path);
  try {
    return use(file);
  } finally {
    file.close();
  }
}
