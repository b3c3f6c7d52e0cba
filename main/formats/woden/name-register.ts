/** Two 32-bit multiplicative hashes, cut to what a double holds. Never zero. */
function fingerprint(name: string): number {
  let [low, high] = [0x811c9dc5, 0x9e3779b9];
  for (let at = 0; at < name.length; at++) {
    low = Math.imul(low ^ name.charCodeAt(at), 0x01000193);
    high = Math.imul(high ^ (high >>> 15) ^ name.charCodeAt(at), 0x85ebca6b);
  }
  return (low >>> 11) * 2 ** 32 + ((high ^ (high >>> 16)) >>> 0) || 1;
}

/** Remembers millions of names by their fingerprints, in a fraction of a Set's memory. */
export class NameRegister {
  #slots = new Float64Array(1024);
  #count = 0;

  /** Whether the name is new. */
  add(name: string): boolean {
    if (this.#count > 0.75 * this.#slots.length) {
      const old = this.#slots;
      this.#slots = new Float64Array(2 * old.length);
      this.#count = 0;
      for (const print of old) if (print !== 0) this.#insert(print);
    }
    return this.#insert(fingerprint(name));
  }

  #insert(print: number): boolean {
    const { length } = this.#slots;
    let at = print % length;
    for (; this.#slots[at] !== 0; at = (at + 1) % length)
      if (this.#slots[at] === print) return false;
    this.#slots[at] = print;
    this.#count++;
    return true;
  }
}
