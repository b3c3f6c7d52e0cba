import { fourierTransformRows } from '../../../native/filtering.ts';
import type { Random } from '../numerics/random.ts';
import type { VisibilityBlock } from '../visibilities/dataset.ts';
import type { Band } from './band.ts';

/** One baseline at one time in one polarization. */
export interface Track {
  block: VisibilityBlock;
  row: number;
  polarization: number;
  isReversed: boolean;
  /** Takes the sample to the scale of Stokes I. */
  gain: number;
  /** The integration time, doubled where two correlations have been combined. */
  seconds: number;
}

/** The delay transform of one track at a time: Ṽ(τ) = Δν Σ w T exp(−2πi ν τ). */
export class DelayTransform {
  /** [data, simulated noise][delay, in the transform's own order][real, imaginary] */
  readonly values: Float64Array;
  readonly isKept: Uint8Array;
  /** ⟨|Ṽ|²⟩ of the thermal noise. */
  variance = 0;
  /** The effective integration time. */
  weight = 0;
  readonly #band: Band;
  readonly #mostFlagged: number;
  /** The noise of one second in each tapered channel: Δν w T_sys Ω / √Δν. */
  readonly #noise: Float64Array;
  readonly #taperPower: number;

  constructor(band: Band, mostFlagged: number) {
    const { taper, step, systemTemperature, solidAngle } = band;
    this.#band = band;
    this.#mostFlagged = mostFlagged;
    this.values = new Float64Array(4 * taper.length);
    this.isKept = new Uint8Array(taper.length);
    this.#noise = taper.map(
      (height, at) => 1e3 * Math.sqrt(step) * height * systemTemperature[at] * solidAngle[at],
    );
    this.#taperPower = taper.reduce((sum, height) => sum + height ** 2, 0);
  }

  /** Finds the usable channels, and gives their mean sample count, or 0 if there are too few. */
  #survey({ block, row, polarization }: Track): number {
    const { data, flags, sampleCounts, channelCount, polarizationCount } = block;
    const { taper } = this.#band;
    let [kept, counts] = [0, 0];
    let at = row * channelCount * polarizationCount + polarization;
    for (let channel = 0; channel < channelCount; channel++, at += polarizationCount) {
      const isGood = !flags[at] && Number.isFinite(data[2 * at] + data[2 * at + 1]);
      this.isKept[channel] = isGood ? 1 : 0;
      if (!isGood) continue;
      const share = taper[channel] * taper[channel];
      kept += share;
      if (sampleCounts[at] > 0) counts += share * sampleCounts[at];
    }
    const flagged = 1 - kept / this.#taperPower;
    return kept > 0 && flagged <= this.#mostFlagged + 1e-12 ? counts / kept || 1 : 0;
  }

  /** False if the track is too heavily flagged. With `random`, noise is simulated beside it. */
  take(track: Track, random?: Random): boolean {
    const meanCount = this.#survey(track);
    if (meanCount === 0) return false;
    const { data, sampleCounts, channelCount, polarizationCount } = track.block;
    const { taper, toTemperature, step } = this.#band;
    const { values, isKept } = this;
    const sign = track.isReversed ? -1 : 1;
    let variance = 0;
    let at = track.row * channelCount * polarizationCount + track.polarization;
    values.fill(0);
    for (let channel = 0; channel < channelCount; channel++, at += polarizationCount) {
      if (!isKept[channel]) continue;
      const scale = track.gain * step * taper[channel] * toTemperature[channel];
      values[2 * channel] = scale * data[2 * at];
      values[2 * channel + 1] = sign * scale * data[2 * at + 1];
      const count = sampleCounts[at] > 0 ? sampleCounts[at] : meanCount;
      const rms = this.#noise[channel] / Math.sqrt(track.seconds * count);
      variance += rms * rms;
      if (!random) continue;
      values[2 * (channelCount + channel)] = Math.SQRT1_2 * rms * random.normal();
      values[2 * (channelCount + channel) + 1] = Math.SQRT1_2 * rms * random.normal();
    }
    fourierTransformRows(values, channelCount);
    this.variance = variance;
    this.weight = track.seconds * meanCount;
    return true;
  }
}
