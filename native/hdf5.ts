import { addon } from './addon.ts';

export type NumericType =
  | `${'int' | 'uint'}${8 | 16 | 32 | 64}`
  | 'float32'
  | 'float64'
  | 'bool'
  | 'complex64'
  | 'complex128'
  | 'complexInt32';

export type ElementType = NumericType | 'string' | 'compound' | 'other';

/** A dataset, one field of a compound dataset, or an attribute of a dataset or group. */
export interface Address {
  path: string;
  attribute?: string;
  field?: string;
}

export interface Description {
  /** `[]` for a scalar; absent for an empty value, which is how h5py stores None. */
  shape?: number[];
  elementType: ElementType;
  elementBytes: number;
  fields: string[];
  chunkShape?: number[];
  /** HDF5's registered filter numbers. */
  filters: number[];
}

export interface Layout {
  elementType: NumericType | 'string';
  /** The width of a string. */
  elementBytes?: number;
  shape?: number[];
  chunkShape?: number[];
  compression?: 'lzf' | 'gzip';
  /** For booleans: what is never written reads as true. */
  startsTrue?: boolean;
}

export interface Slab {
  start: number[];
  count: number[];
}

export type Mode = 'read' | 'update' | 'create';

export interface Hdf5Handle {
  flush(): void;
  close(): void;
  kind(path: string): 'group' | 'dataset' | null;
  members(path: string): string[];
  attributeNames(path: string): string[];
  describe(address: Address): Description;
  read(address: Address, type: NumericType, slab: Slab | undefined, target: Uint8Array): void;
  readStrings(address: Address, slab?: Slab): string[];
  createGroup(path: string): void;
  create(address: Address, layout: Layout): void;
  write(address: Address, slab: Slab | undefined, source: Uint8Array): void;
}

export function openHandle(path: string, mode: Mode): Hdf5Handle {
  const binding = addon() as { Hdf5Handle: new (path: string, mode: Mode) => Hdf5Handle };
  return new binding.Hdf5Handle(path, mode);
}
