import {
  type Address,
  type Description,
  type Hdf5Handle,
  type Layout,
  type Mode,
  type NumericType,
  openHandle,
  type Slab,
} from '../../../native/hdf5.ts';
import { InputError, messageOf } from '../../science/errors.ts';
import { bytesOf } from '../../science/numerics/bytes.ts';
import { type FileProbe, probeFile } from '../files/access.ts';

export type { Description, Layout, NumericType, Slab };

/** A dataset's path, or the full address of a field or attribute. */
export type Item = string | Address;

const SIGNATURE = Buffer.from('\x89HDF\r\n\x1a\n', 'latin1');

/** The signature follows a user block, if there is one. */
const SIGNATURE_OFFSETS = [0, 512, 1024, 2048, 4096];

/** Deflate's best ratio is 1032 to 1. A dataset that claims more than this was never written. */
const GREATEST_COMPRESSION = 1100;

export function isHdf5({ head }: FileProbe): boolean {
  return SIGNATURE_OFFSETS.some((at) => head.subarray(at, at + SIGNATURE.length).equals(SIGNATURE));
}

const addressOf = (item: Item): Address => (typeof item === 'string' ? { path: item } : item);

export function describeShape(shape: readonly number[] | undefined): string {
  if (!shape) return 'no value';
  return shape.length === 0 ? 'a single value' : `shape (${shape.join(', ')})`;
}

/** An HDF5 file whose every failure names the file and the dataset. */
export class Hdf5File {
  readonly path: string;
  readonly #handle: Hdf5Handle;
  readonly #mode: Mode;
  readonly #sizeBytes: number = Infinity;
  /** Asking costs more than reading a small dataset, and a header's are each asked about thrice. */
  readonly #descriptions = new Map<string, Description>();

  constructor(path: string, mode: Mode = 'read') {
    this.path = path;
    this.#mode = mode;
    if (mode !== 'create') {
      const probe = probeFile(path);
      if (!isHdf5(probe))
        throw this.fault(undefined, 'expected an HDF5 file, found something else.');
      if (mode === 'read') this.#sizeBytes = probe.sizeBytes;
    }
    this.#handle = this.#attempt(undefined, () => openHandle(path, mode));
  }

  fault(item: Item | undefined, cause: string): InputError {
    const { path, attribute, field } = addressOf(item ?? '');
    const part = [path, attribute ?? field].filter(Boolean).join(':');
    return new InputError(cause, { file: this.path, part });
  }

  #attempt<T>(item: Item | undefined, action: () => T): T {
    try {
      return action();
    } catch (error) {
      const reason = messageOf(error);
      const cut = /truncated file: eof = (\d+).*stored_eof = (\d+)/.exec(reason);
      if (cut) {
        const sizes = `expected ${cut[2]} bytes, found ${cut[1]}`;
        throw this.fault(item, `the file is truncated: ${sizes}. Copy it again.`);
      }
      if (this.#mode === 'read') throw this.fault(item, `HDF5 could not read this (${reason}).`);
      const system = /error message = '([^']*)'/.exec(reason);
      throw this.fault(item, `HDF5 could not write this (${system?.[1] ?? reason}).`);
    }
  }

  kind(path: string): 'group' | 'dataset' | null {
    return this.#descriptions.has(path) ? 'dataset' : this.#handle.kind(path);
  }

  has(path: string): boolean {
    return this.kind(path) !== null;
  }

  members(group: string): string[] {
    return this.#attempt(group, () => this.#handle.members(group));
  }

  attributeNames(path: string): string[] {
    return this.#attempt(path, () => this.#handle.attributeNames(path));
  }

  describe(item: Item): Description {
    const address = addressOf(item);
    try {
      if (typeof item !== 'string' || this.#mode !== 'read') {
        return this.#attempt(item, () => this.#handle.describe(address));
      }
      const description =
        this.#descriptions.get(item) ?? this.#attempt(item, () => this.#handle.describe(address));
      this.#descriptions.set(item, description);
      return description;
    } catch (error) {
      if (this.kind(address.path) === 'dataset' || address.attribute) throw error;
      throw this.fault(item, 'expected this dataset, but the file does not have it.');
    }
  }

  /** How many elements a read would give, once they are known to be of the right sort. */
  #countFor(item: Item, wanted: 'numbers' | 'text', slab?: Slab): number {
    const { shape, elementType, elementBytes } = this.describe(item);
    const isNumeric = /^(u?int|float|bool)/.test(elementType);
    if (shape && (wanted === 'text' ? elementType !== 'string' : !isNumeric)) {
      throw this.fault(item, `expected ${wanted}, found values of type ${elementType}.`);
    }
    const count = (slab?.count ?? shape)?.reduce((product, length) => product * length, 1) ?? 0;
    if (count * elementBytes > GREATEST_COMPRESSION * this.#sizeBytes) {
      const claim = `it claims ${describeShape(shape)}`;
      throw this.fault(item, `${claim}, more than a file of ${this.#sizeBytes} bytes can hold.`);
    }
    return count;
  }

  /** Fills `target` exactly, converting to `type`. */
  readInto(item: Item, type: NumericType, target: ArrayBufferView, slab?: Slab): void {
    this.#attempt(item, () => this.#handle.read(addressOf(item), type, slab, bytesOf(target)));
  }

  readFloats(item: Item, slab?: Slab): Float64Array {
    const values = new Float64Array(this.#countFor(item, 'numbers', slab));
    this.readInto(item, 'float64', values, slab);
    return values;
  }

  readIntegers(item: Item, slab?: Slab): Int32Array {
    const values = new Int32Array(this.#countFor(item, 'numbers', slab));
    this.readInto(item, 'int32', values, slab);
    return values;
  }

  readStrings(item: Item, slab?: Slab): string[] {
    if (this.#countFor(item, 'text', slab) === 0) return [];
    return this.#attempt(item, () => this.#handle.readStrings(addressOf(item), slab));
  }

  #only<T>(item: Item, values: ArrayLike<T>): T {
    if (values.length === 1) return values[0];
    throw this.fault(item, `expected a single value, found ${values.length}.`);
  }

  readNumber(item: Item): number {
    return this.#only(item, this.readFloats(item));
  }

  readString(item: Item): string {
    return this.#only(item, this.readStrings(item));
  }

  /** False where a dataset is missing or is h5py's empty value. */
  hasValue(path: string): boolean {
    return this.kind(path) === 'dataset' && this.describe(path).shape !== undefined;
  }

  optionalNumber(path: string): number | undefined {
    return this.hasValue(path) ? this.readNumber(path) : undefined;
  }

  optionalString(path: string): string | undefined {
    return this.hasValue(path) ? this.readString(path) : undefined;
  }

  createGroup(path: string): void {
    this.#attempt(path, () => this.#handle.createGroup(path));
  }

  create(item: Item, layout: Layout): void {
    this.#attempt(item, () => this.#handle.create(addressOf(item), layout));
  }

  /** `source` is laid out as the type that the item was created with. */
  write(item: Item, source: ArrayBufferView, slab?: Slab): void {
    this.#attempt(item, () => this.#handle.write(addressOf(item), slab, bytesOf(source)));
  }

  close(): void {
    try {
      if (this.#mode !== 'read') this.#attempt(undefined, () => this.#handle.flush());
    } finally {
      this.#handle.close();
    }
  }
}

/** Opens a file for the length of one action. */
export function withHdf5<T>(path: string, mode: Mode, action: (file: Hdf5File) => T): T {
  const file = new Hdf5File(path, mode);
  try {
    return action(file);
  } finally {
    file.close();
  }
}
