import { DomainError, type Transform } from './transform.ts';

/** How a value lies in θ, whatever constrains it. */
export type Packing<Value> = Pick<Transform<Value>, 'size' | 'slots' | 'unpack' | 'pack'>;

export const NUMBER_PACKING: Packing<number> = {
  size: 1,
  slots: (name) => [{ name }],
  unpack: (theta, j) => theta[j],
  pack(value, theta, j, name) {
    if (typeof value !== 'number') throw new DomainError(name, 'a number', typeof value);
    theta[j] = value;
  },
};

export function requireLength(list: unknown, length: number, name: string): void {
  const found = (list as Partial<ArrayLike<unknown>> | undefined)?.length;
  if (found !== length) throw new DomainError(name, `a list of ${length}`, found ?? 'no list');
}

export function listPacking<Item>(item: Packing<Item>, length: number): Packing<Item[]> {
  const each = <T>(make: (index: number) => T): T[] => Array.from({ length }, (_, k) => make(k));
  return {
    size: item.size * length,
    slots: (name) => each((index) => item.slots(`${name}[${index}]`)).flat(),
    unpack: (theta, j) => each((index) => item.unpack(theta, j + index * item.size)),
    pack(items, theta, j, name) {
      requireLength(items, length, name);
      each((index) => item.pack(items[index], theta, j + index * item.size, `${name}[${index}]`));
    },
  };
}

export const vectorPacking = (length: number): Packing<number[]> =>
  listPacking(NUMBER_PACKING, length);

export const matrixPacking = (rows: number, columns: number): Packing<number[][]> =>
  listPacking(vectorPacking(columns), rows);
