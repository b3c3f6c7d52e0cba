import { join } from 'node:path';
import { InputError } from '../../science/errors.ts';
import { FileWindow } from '../files/window.ts';
import { MiriadItems } from './items.ts';
import {
  decodeValue,
  ELEMENT_BYTES,
  isMiriadType,
  labelBytes,
  type MiriadType,
  type MiriadValue,
  numberAt,
  numberBytes,
  roundUp,
} from './types.ts';

// `visdata` is a run of entries, each on an 8-byte boundary and labelled with a variable's line in
// `vartable` and what follows. A variable keeps its length and value until an entry changes them.
export const ENTRY = { length: 0, value: 1, endOfRecord: 2 } as const;
export const ENTRY_ALIGNMENT = 8;
export const MOST_VARIABLES = 256;

/** After a value longer than this, reading ahead would mostly fetch samples that are not wanted. */
const LONG_VALUE_BYTES = 4096;
const SHORT_READ_BYTES = 512;
const LONG_READ_BYTES = 65_536;

export interface Extent {
  position: number;
  length: number;
}

/** A variable's latest state. Its position is −1 until it has a value. */
export interface Variable extends Extent {
  readonly name: string;
  readonly type: MiriadType;
  /** Its first three numbers, which are all that most variables have. */
  readonly leading: Float64Array;
  /** The record that last set it. */
  setInRecord: number;
  first?: Extent;
  /** An item of the same name, which stands in for every value in the stream. */
  readonly override?: MiriadValue;
}

function readVariables(items: MiriadItems): Variable[] {
  const table = items.bytes('vartable');
  if (!table) throw items.missing('vartable');
  const lines = table.toString('latin1').trimEnd().split(/\r?\n/);
  return lines.map((line, index) => {
    const [, type = '', name = ''] = /^(\S) +([!-~]+)\s*$/.exec(line) ?? [];
    if (!isMiriadType(type) || index >= MOST_VARIABLES) {
      throw new InputError(
        `expected one of at most ${MOST_VARIABLES} variables, such as "d time", found ${JSON.stringify(line.slice(0, 30))}.`,
        { file: join(items.folder, 'vartable'), line: index + 1 },
      );
    }
    const item = items.get(name);
    const fits =
      type === 'a' ? typeof item === 'string' : typeof item === 'object' && item.length === 1;
    const override = fits ? item : undefined;
    const leading = new Float64Array(3);
    if (typeof override === 'object') leading.set(override);
    return { name, type, leading, override, position: -1, length: 0, setInRecord: -1 };
  });
}

/** Steps through the records of a MIRIAD visibility dataset, reading long values only on demand. */
export class VariableStream {
  readonly items: MiriadItems;
  readonly variables: ReadonlyMap<string, Variable>;
  /** The current record, from 0. */
  record = -1;
  private readonly table: Variable[];
  private readonly file: FileWindow;
  private readonly end: number;
  private position = 0;

  constructor(folder: string) {
    this.items = new MiriadItems(folder);
    this.table = readVariables(this.items);
    this.variables = new Map(this.table.map((variable) => [variable.name, variable]));
    const declared = this.items.number('vislen');
    this.file = new FileWindow(this.items.requiredFile('visdata'), LONG_READ_BYTES);
    const { size } = this.file;
    // The declared length counts padding that the last entry may lack.
    this.end = Math.min(size, declared ?? size);
    if (declared !== undefined && !(declared <= roundUp(size, ENTRY_ALIGNMENT))) {
      this.close();
      throw new InputError(
        `expected the ${declared} bytes that the header declares, found ${size}. It is cut short: copy it again.`,
        { file: this.file.path },
      );
    }
  }

  /** Moves to the next record, if there is one. */
  next(): boolean {
    const { file } = this;
    const record = this.record + 1;
    while (this.position < this.end) {
      const at = file.move(this.position, 4);
      const kind = file.bytes[at + 2];
      if (kind === ENTRY.endOfRecord) {
        this.position += ENTRY_ALIGNMENT;
        this.record = record;
        return true;
      }
      const variable = this.table[file.bytes[at]] as Variable | undefined;
      if (!variable) {
        throw this.damage(
          `one of the ${this.table.length} variables in vartable`,
          `number ${file.bytes[at] + 1}`,
        );
      }
      if (kind === ENTRY.length) this.readLength(variable);
      else if (kind === ENTRY.value) this.passValue(variable, record);
      else throw this.damage('a length, a value or the end of a record', `code ${kind}`);
    }
    return false;
  }

  /** A variable's value in the current record, or else the first that it had. */
  get(name: string, when: 'current' | 'first' = 'current'): MiriadValue | undefined {
    const variable = this.variables.get(name);
    if (!variable?.first || variable.override !== undefined) return variable?.override;
    const { position, length } = when === 'first' ? variable.first : variable;
    return decodeValue(this.file.slice(position, length), variable.type);
  }

  close(): void {
    this.file.close();
  }

  private readLength(variable: Variable): void {
    const at = this.file.move(this.position, 8);
    const length = this.file.view.getInt32(at + 4);
    if (length < 0 || length % ELEMENT_BYTES[variable.type] !== 0) {
      throw this.damage(
        `a length for "${variable.name}" of type ${variable.type}`,
        `${length} bytes`,
      );
    }
    variable.length = length;
    this.position += ENTRY_ALIGNMENT;
  }

  private passValue(variable: Variable, record: number): void {
    const { file } = this;
    const { type, length } = variable;
    const position = this.position + labelBytes(type);
    if (position + length > this.end) {
      throw this.damage(`${length} bytes of "${variable.name}"`, 'the end of the file');
    }
    if (type !== 'a' && variable.override === undefined) {
      const step = numberBytes(type);
      const count = Math.min(3, length / step);
      const at = file.move(position, count * step);
      for (let index = 0; index < 3; index++) {
        variable.leading[index] = index < count ? numberAt(file.view, at + index * step, type) : 0;
      }
    }
    variable.position = position;
    variable.setInRecord = record;
    variable.first ??= { position, length };
    if (length >= LONG_VALUE_BYTES) file.readAhead = SHORT_READ_BYTES;
    else if (variable.name === 'corr') file.readAhead = LONG_READ_BYTES;
    this.position = roundUp(position + length, ENTRY_ALIGNMENT);
  }

  private damage(expected: string, found: string): InputError {
    return new InputError(
      `expected ${expected}, found ${found}. The file is damaged, or its vartable is another dataset's.`,
      { file: this.file.path, part: `byte ${this.position}` },
    );
  }
}
