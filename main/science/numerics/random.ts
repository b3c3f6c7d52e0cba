/** A seeded stream of random numbers. */
export interface Random {
  /** In [0, 1). */
  uniform(): number;
  /** Zero mean and unit variance. */
  normal(): number;
}

/** MurmurHash3's finaliser: nearby seeds give unrelated states. */
function mix(value: number): number {
  let bits = Math.imul(value ^ (value >>> 16), 0x85ebca6b);
  bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
  return bits ^ (bits >>> 16);
}

/**
 * The SFC32 generator. `stream` numbers (a row, a chain) pick independent streams of one seed, so
 * that results need not depend on how work is split among threads.
 */
export function seededRandom(seed: number, ...stream: number[]): Random {
  let a = mix(seed);
  let b = mix(a ^ Math.floor(seed / 2 ** 32));
  let c = mix(b + 0x9e3779b9);
  let counter = 1;

  function next(): number {
    const result = (a + b + counter) | 0;
    counter = (counter + 1) | 0;
    a = b ^ (b >>> 9);
    b = (c + (c << 3)) | 0;
    c = (((c << 21) | (c >>> 11)) + result) | 0;
    return result >>> 0;
  }

  for (const part of stream) {
    a ^= mix(part + 0x9e3779b9);
    for (let round = 0; round < 4; round++) next();
  }
  for (let round = 0; round < 12; round++) next();

  const uniform = (): number => ((next() >>> 5) * 2 ** 26 + (next() >>> 6)) / 2 ** 53;
  const normal = (): number =>
    Math.sqrt(-2 * Math.log(1 - uniform())) * Math.cos(2 * Math.PI * uniform());
  return { uniform, normal };
}
