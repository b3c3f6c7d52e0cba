import { unitVector, type Vector3 } from '../numerics/vectors.ts';

/** Azimuth runs from north through east. */
export interface Pointing {
  azimuth: number;
  elevation: number;
}

/** WODEN's Gaussian, which narrows in proportion to the wavelength. */
export interface PointedGaussian extends Pointing {
  kind: 'pointed-gaussian';
  /** Of the field, at the reference frequency. It is the sine of this that spans l and m. */
  fwhm: number;
  referenceFrequency: number;
}

export const pointingVector = ({ azimuth, elevation }: Pointing): Vector3 =>
  unitVector(Math.PI / 2 - azimuth, elevation);

const FWHM_PER_SIGMA = 2 * Math.sqrt(2 * Math.LN2);

/** exp(−(l² + m²) ν² / 2σ²ν₀²) about the pointing, and nothing behind it. */
export function pointedGaussianGain(
  beam: PointedGaussian,
  frequency: number,
): (east: number, north: number, up: number) => number {
  const sigma = (Math.sin(beam.fwhm) / FWHM_PER_SIGMA) * (beam.referenceFrequency / frequency);
  const [x, y, z] = pointingVector(beam);
  return (east, north, up) => {
    const n = x * east + y * north + z * up;
    return n > 0 ? Math.exp((n * n - 1) / (2 * sigma * sigma)) : 0;
  };
}
