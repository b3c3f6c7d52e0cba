const WORDS = 624;
const MIDDLE = 397;

/**
 * MT19937 (Matsumoto and Nishimura 1998), giving the doubles in [0, 1) that NumPy's
 * `random.seed(seed)` leads to.
 */
export function mersenneTwister(seed: number): () => number {
  const state = new Uint32Array(WORDS);
  state[0] = seed;
  for (let k = 1; k < WORDS; k++) {
    state[k] = Math.imul(1812433253, state[k - 1] ^ (state[k - 1] >>> 30)) + k;
  }
  let at = 0;
  function nextWord(): number {
    const following = (at + 1) % WORDS;
    const joined = (state[at] & 0x80000000) | (state[following] & 0x7fffffff);
    let word = state[(at + MIDDLE) % WORDS] ^ (joined >>> 1) ^ (joined & 1 ? 0x9908b0df : 0);
    state[at] = word;
    at = following;
    word ^= word >>> 11;
    word ^= (word << 7) & 0x9d2c5680;
    word ^= (word << 15) & 0xefc60000;
    return (word ^ (word >>> 18)) >>> 0;
  }
  return () => ((nextWord() >>> 5) * 2 ** 26 + (nextWord() >>> 6)) / 2 ** 53;
}
