const buffers = new Map<string, Float64Array>();

/**
 * An array with arbitrary contents, which is this thread's until the same name is asked for again.
 * Fresh arrays for every piece would pile up faster than they are collected.
 */
export function scratch(name: string, length: number): Float64Array {
  const kept = buffers.get(name);
  if (kept && kept.length >= length) return kept.subarray(0, length);
  const grown = new Float64Array(Math.ceil(1.1 * length));
  buffers.set(name, grown);
  return grown.subarray(0, length);
}
