import { collectSky, type Component } from './component.ts';
import type { SkyModel } from './sky-model.ts';

/** A sky of which only the first chunk is held. The others are read when they are wanted. */
export interface SkyChunks {
  first: SkyModel;
  count: number;
  later(): Iterable<SkyModel>;
}

/** A point takes about this much, with what is left over from collecting it. */
const COMPONENT_BYTES = 400;

/** Half a million components outweigh what each chunk costs anew: a grid, and a pass over the file. */
export const chunkSizeFor = (memoryBytes: number): number =>
  Math.max(1000, Math.min(500_000, Math.floor(memoryBytes / 4 / COMPONENT_BYTES)));

function* chunksOf(components: Iterable<Component>, size: number): Generator<SkyModel> {
  const iterator = components[Symbol.iterator]();
  let next = iterator.next();
  function* run(): Generator<Component> {
    for (let count = 0; count < size && !next.done; count++, next = iterator.next()) {
      yield next.value;
    }
  }
  try {
    while (!next.done) yield collectSky(run());
  } finally {
    iterator.return?.();
  }
}

function* skipping(components: Iterable<Component>, count: number): Generator<Component> {
  let seen = 0;
  for (const component of components) if (seen++ >= count) yield component;
}

export const inOneChunk = (first: SkyModel): SkyChunks => ({
  first,
  count: first.ra.length,
  later: () => [],
});

/**
 * Reads to the end once, so that any fault is found before the work starts.
 *
 * @param read gives one component or more, and the same ones when it is called again
 */
export function skyInChunks(
  read: (isAgain: boolean) => Iterable<Component>,
  size: number,
  check: (chunk: SkyModel) => void,
): SkyChunks {
  let first: SkyModel | undefined;
  let count = 0;
  for (const chunk of chunksOf(read(false), size)) {
    check(chunk);
    first ??= chunk;
    count += chunk.ra.length;
  }
  return {
    first: first ?? collectSky([]),
    count,
    later: () => (count > size ? chunksOf(skipping(read(true), size), size) : []),
  };
}
