/** Positions along an axis, in the order wanted. */
export type Indices = Int32Array;

/** `start`, `start + 1`, … up to but not including `end`. */
export function range(start: number, end: number): Indices {
  const indices = new Int32Array(Math.max(0, end - start));
  for (let offset = 0; offset < indices.length; offset++) indices[offset] = start + offset;
  return indices;
}

export function indicesWhere(length: number, keep: (index: number) => boolean): Indices {
  const kept = new Int32Array(length);
  let count = 0;
  for (let index = 0; index < length; index++) if (keep(index)) kept[count++] = index;
  return kept.slice(0, count);
}

/** `count` consecutive indices from `start`, found at `offset` in their list. */
export interface Run {
  start: number;
  count: number;
  offset: number;
}

/** Splits indices into consecutive runs, so that a reader can take each in one call. */
export function* runsOf(indices: Indices, longest = Infinity): Generator<Run> {
  for (let offset = 0; offset < indices.length;) {
    const start = indices[offset];
    let count = 1;
    while (count < longest && indices[offset + count] === start + count) count++;
    yield { start, count, offset };
    offset += count;
  }
}

export function isConsecutive(indices: Indices): boolean {
  return indices.every((index, offset) => index === indices[0] + offset);
}

type NumberArray = Float64Array | Float32Array | Int32Array | Uint8Array;

/** The items at `indices`, each `width` numbers long. */
export function gather<T extends NumberArray>(values: T, indices: Indices, width = 1): T {
  const gathered = new (values.constructor as new (length: number) => T)(indices.length * width);
  for (let offset = 0; offset < indices.length; offset++) {
    for (let part = 0; part < width; part++) {
      gathered[offset * width + part] = values[indices[offset] * width + part];
    }
  }
  return gathered;
}

/** The least and greatest value, ignoring NaN. */
export function extent(values: ArrayLike<number>): [number, number] {
  let least = Infinity;
  let greatest = -Infinity;
  for (let index = 0; index < values.length; index++) {
    if (values[index] < least) least = values[index];
    if (values[index] > greatest) greatest = values[index];
  }
  return [least, greatest];
}
