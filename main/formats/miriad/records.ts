import { copyFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { MaskReader } from './mask.ts';
import { type Variable, VariableStream } from './stream.ts';
import { MiriadWriter, STRUCTURAL_ITEMS } from './stream-writer.ts';
import { type MiriadInput, type MiriadType, type MiriadValue, numberBytes } from './types.ts';

/** One record of a MIRIAD dataset, as stored. It holds until the next is read. */
export interface MiriadRecord {
  /** The variables that this record sets. */
  updated: string[];
  /** A variable's value, from this record or an earlier one. */
  get(name: string): MiriadValue | undefined;
  typeOf(name: string): MiriadType | undefined;
  /** One for each channel of `corr`, if this record sets it. Non-zero is bad. */
  flags?: Uint8Array;
  /** The same for the wide-band channels of `wcorr`. */
  wideFlags?: Uint8Array;
}

/** The channels in a variable of real and imaginary parts. */
export function channelCountOf({ length, type }: Variable): number {
  return length / (2 * numberBytes(type));
}

function* recordsOf(stream: VariableStream): Generator<MiriadRecord> {
  const spectra = [
    {
      variable: stream.variables.get('corr'),
      mask: new MaskReader(stream.items, 'flags'),
      done: 0,
    },
    {
      variable: stream.variables.get('wcorr'),
      mask: new MaskReader(stream.items, 'wflags'),
      done: 0,
    },
  ];
  try {
    while (stream.next()) {
      const [flags, wideFlags] = spectra.map((spectrum) => {
        if (spectrum.variable?.setInRecord !== stream.record) return undefined;
        const bad = new Uint8Array(channelCountOf(spectrum.variable));
        spectrum.mask.read(spectrum.done, bad);
        spectrum.done += bad.length;
        return bad;
      });
      const set = [...stream.variables.values()].filter(
        ({ setInRecord }) => setInRecord === stream.record,
      );
      yield {
        updated: set.map(({ name }) => name),
        get: (name) => stream.get(name),
        typeOf: (name) => stream.variables.get(name)?.type,
        flags,
        wideFlags,
      };
    }
  } finally {
    for (const { mask } of spectra) mask.close();
  }
}

/** Every record of a dataset, with its variables by name, in MIRIAD's own units. */
export function* miriadRecords(folder: string): Generator<MiriadRecord> {
  const stream = new VariableStream(folder);
  try {
    yield* recordsOf(stream);
  } finally {
    stream.close();
  }
}

export interface MiriadChanges {
  /** Items to replace or add: plain text, a value and its type, or `null` to leave one out. */
  items?: Record<string, string | [MiriadInput, MiriadType] | null>;
  /**
   * New values for a record's variables, or `null` to drop the record. New variables are text or
   * doubles. It may also change or replace the record's flags.
   */
  edit?: (record: MiriadRecord) => Record<string, MiriadInput> | null | undefined;
}

function copyRecords(
  stream: VariableStream,
  writer: MiriadWriter,
  edit: MiriadChanges['edit'],
): void {
  // Variables whose value in the copy may not be the original's: after a dropped or edited record.
  const stale = new Set<string>();
  for (const record of recordsOf(stream)) {
    const changes = edit?.(record);
    for (const name of record.updated) if (name !== 'corr' && name !== 'wcorr') stale.add(name);
    if (changes === null) continue;
    const names = new Set([...stale, ...record.updated, ...Object.keys(changes ?? {})]);
    stale.clear();
    for (const name of names) {
      const isEdited = changes !== undefined && Object.hasOwn(changes, name);
      const value = isEdited ? changes[name] : record.get(name);
      if (value === undefined) continue;
      writer.set(name, record.typeOf(name) ?? (typeof value === 'string' ? 'a' : 'd'), value);
      if (isEdited && name !== 'corr' && name !== 'wcorr') stale.add(name);
    }
    if (record.flags) writer.addFlags(record.flags);
    if (record.wideFlags) writer.addFlags(record.wideFlags, 'wflags');
    writer.endRecord();
  }
}

function copyItems(
  { items, variables }: VariableStream,
  writer: MiriadWriter,
  output: string,
  changes: MiriadChanges['items'] = {},
): void {
  for (const name of items.names()) {
    // An item that overrides a variable has been written into the records, where edits can win.
    const isInRecords =
      STRUCTURAL_ITEMS.includes(name) || variables.get(name)?.override !== undefined;
    if (isInRecords || Object.hasOwn(changes, name)) continue;
    if (items.isLarge(name)) copyFileSync(join(items.folder, name), join(output, name));
    else writer.setItem(name, items.bytes(name) ?? '');
  }
  for (const [name, change] of Object.entries(changes)) {
    if (typeof change === 'string') writer.setItem(name, change);
    else if (change) writer.setItem(name, ...change);
  }
}

/** Copies a dataset into a new folder with every item and variable, save for the changes given. */
export function copyMiriad(input: string, output: string, changes: MiriadChanges = {}): void {
  const stream = new VariableStream(input);
  let writer: MiriadWriter | undefined;
  let isWhole = false;
  try {
    writer = new MiriadWriter(output);
    copyRecords(stream, writer, changes.edit);
    copyItems(stream, writer, output, changes.items);
    writer.finish();
    isWhole = true;
  } finally {
    stream.close();
    writer?.close();
    if (writer && !isWhole) rmSync(output, { recursive: true, force: true });
  }
}
