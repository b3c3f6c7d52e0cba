/** Of the pixels that are not blank. */
export class PixelTally {
  count = 0;
  sum = 0;
  least = Infinity;
  greatest = -Infinity;
  #origin?: number;
  #squares = 0;

  add(values: Float32Array): void {
    for (const value of values) {
      if (!Number.isFinite(value)) continue;
      this.#origin ??= value;
      this.count++;
      this.sum += value;
      this.#squares += (value - this.#origin) ** 2;
      if (value < this.least) this.least = value;
      if (value > this.greatest) this.greatest = value;
    }
  }

  get deviation(): number {
    const offset = this.sum / this.count - (this.#origin ?? 0);
    return Math.sqrt(Math.max(0, this.#squares / this.count - offset ** 2));
  }
}
