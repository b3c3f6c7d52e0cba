import { DEGREE } from '../../../science/constants.ts';
import type { Cells } from './cells.ts';
import type { Spectrum } from './strip.ts';

export const QUANTITIES = ['amplitude', 'phase', 'real', 'imaginary', 'count', 'flags'] as const;

/** Phase is in degrees, `count` is the sample count, and `flags` is the share that is flagged. */
export type Quantity = (typeof QUANTITIES)[number];

/** Gathers the spectra that fall in one row of cells. */
export class CellRow {
  readonly #cells: Cells;
  readonly #ignoreFlags: boolean;
  readonly #withCounts: boolean;
  // By channel, since that keeps the inner loop simple.
  readonly #power: Float64Array;
  readonly #real: Float64Array;
  readonly #imaginary: Float64Array;
  readonly #flagged: Int32Array;
  readonly #absent: Int32Array;
  readonly #counts: Float64Array;
  #timeCount = 0;
  #hasFlaggedTime = false;

  constructor(cells: Cells, ignoreFlags: boolean, withCounts: boolean) {
    const { length } = cells.ofSample;
    this.#cells = cells;
    this.#ignoreFlags = ignoreFlags;
    this.#withCounts = withCounts;
    this.#power = new Float64Array(length).fill(-1);
    this.#real = new Float64Array(length);
    this.#imaginary = new Float64Array(length);
    this.#flagged = new Int32Array(length);
    this.#absent = new Int32Array(length);
    this.#counts = new Float64Array(length);
  }

  add({ data, flags, sampleCounts }: Spectrum): void {
    const { first } = this.#cells;
    const peak = this.#power;
    const heedsFlags = !this.#ignoreFlags;
    let flaggedCount = 0;
    for (let at = 0; at < peak.length; at++) {
      const real = data[2 * (first + at)];
      const imaginary = data[2 * (first + at) + 1];
      const power = real * real + imaginary * imaginary;
      if (flags[first + at] && (heedsFlags || !(power < Infinity))) {
        this.#flagged[at]++;
        flaggedCount++;
      } else if (power > peak[at]) {
        peak[at] = power;
        this.#real[at] = real;
        this.#imaginary[at] = imaginary;
      } else if (Number.isNaN(power)) this.#absent[at]++;
    }
    if (this.#withCounts) {
      for (let at = 0; at < peak.length; at++) this.#counts[at] += sampleCounts[first + at] || 0;
    }
    this.#hasFlaggedTime ||= flaggedCount === peak.length;
    this.#timeCount++;
  }

  /** Writes the row into a picture from the cell `start` on, and begins the next. */
  finish(picture: Picture, start: number): void {
    const { ofSample } = this.#cells;
    const { amplitude, phase, real, imaginary, count, flags } = picture.values;
    for (let at = 0; at < ofSample.length;) {
      const column = ofSample[at];
      let best = at;
      let samples = 0;
      let flagged = 0;
      let counts = 0;
      let hasFlaggedLine = this.#hasFlaggedTime;
      for (; at < ofSample.length && ofSample[at] === column; at++) {
        if (this.#power[at] > this.#power[best]) best = at;
        samples += this.#timeCount - this.#absent[at];
        flagged += this.#flagged[at];
        counts += this.#counts[at];
        hasFlaggedLine ||= this.#flagged[at] === this.#timeCount;
      }
      const cell = start + column;
      if (count) count[cell] = counts / samples;
      if (flags) flags[cell] = flagged / samples;
      if (this.#power[best] < 0) {
        picture.flags[cell] = flagged > 0 ? 1 : 0;
        continue;
      }
      picture.partlyFlagged[cell] = hasFlaggedLine ? 1 : 0;
      if (amplitude) amplitude[cell] = Math.sqrt(this.#power[best]);
      if (phase) phase[cell] = Math.atan2(this.#imaginary[best], this.#real[best]) / DEGREE;
      if (real) real[cell] = this.#real[best];
      if (imaginary) imaginary[cell] = this.#imaginary[best];
    }
    this.#power.fill(-1);
    for (const sums of [this.#flagged, this.#absent, this.#counts]) sums.fill(0);
    this.#timeCount = 0;
    this.#hasFlaggedTime = false;
  }
}

/** Arrays are [time][frequency or delay], and NaN in gaps. */
export interface Picture {
  /** Those of a cell's strongest unflagged sample, but for `count` and `flags`, which are means. */
  values: Partial<Record<Quantity, Float32Array>>;
  /** Set where a cell has samples, all of them flagged. */
  flags: Uint8Array;
  /** Set where a cell has good samples, but hides a flagged channel or integration. */
  partlyFlagged: Uint8Array;
}
