import { DEGREE } from '../../../science/constants.ts';

/** NaN where flagged. Phases are in degrees. */
export interface PolarSpectrum {
  amplitude: Float32Array;
  phase: Float32Array;
}

/** The `index`th spectrum of [spectrum][channel][real, imaginary]. */
export function polarSpectrum(
  values: ArrayLike<number>,
  flags: Uint8Array,
  index: number,
  channelCount: number,
): PolarSpectrum {
  const each = (part: (imaginary: number, real: number) => number): Float32Array =>
    Float32Array.from({ length: channelCount }, (_, channel) => {
      const at = index * channelCount + channel;
      return flags[at] ? NaN : part(values[2 * at + 1], values[2 * at]);
    });
  return {
    amplitude: each(Math.hypot),
    phase: each((imaginary, real) => Math.atan2(imaginary, real) / DEGREE),
  };
}
