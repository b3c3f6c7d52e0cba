import type { RestoringBeam } from '../imaging/image.ts';
import { SIGMAS_PER_WIDTH } from '../sky/sky-model.ts';
import { type Covariance, determinantOf } from './ellipses.ts';

/** Standard errors. Those of the amplitude and flux are fractions, and the rest are radians. */
export interface FitErrors extends RestoringBeam {
  amplitude: number;
  flux: number;
  east: number;
  north: number;
}

/**
 * For a least-squares Gaussian in noise whose autocorrelation is the beam, as in a synthesis image.
 * The fit's derivatives are Hermite functions of order 0 to 2, and the noise in each is a Gaussian
 * integral. Along each axis it depends on q = 1 / (1 + b² / 2s²), for widths b and s of the beam
 * and the source.
 */
export function fitErrors(
  { major, minor, positionAngle }: RestoringBeam,
  beam: Covariance,
  signalToNoise: number,
): FitErrors {
  const [sin, cos] = [Math.sin(positionAngle), Math.cos(positionAngle)];
  const [long, short] = [major / SIGMAS_PER_WIDTH, minor / SIGMAS_PER_WIDTH];
  const along = beam[0] * sin * sin + 2 * beam[1] * sin * cos + beam[2] * cos * cos;
  const p = 1 / (1 + along / (2 * long ** 2));
  const q = 1 / (1 + (beam[0] + beam[2] - along) / (2 * short ** 2));
  const unit =
    Math.sqrt((2 * Math.sqrt(determinantOf(beam) * p * q)) / (long * short)) / signalToNoise;
  const [length, breadth] = [p, q].map((each) => 3 * each ** 2 - 2 * each + 1);
  const [shared, crossed] = [1 + (length + breadth) / 4 + ((1 - p) * (1 - q)) / 2, 2 - p - q];
  const [x, y] = [unit * long * Math.sqrt(2 * p), unit * short * Math.sqrt(2 * q)];
  const turn = (2 * unit * Math.sqrt(p * q) * major * minor) / (major ** 2 - minor ** 2);
  return {
    amplitude: unit * Math.sqrt(shared - crossed),
    flux: unit * Math.sqrt(shared + crossed),
    east: Math.hypot(x * sin, y * cos),
    north: Math.hypot(x * cos, y * sin),
    major: unit * major * Math.sqrt(length),
    minor: unit * minor * Math.sqrt(breadth),
    positionAngle: Math.min(Math.PI / 2, turn),
  };
}
