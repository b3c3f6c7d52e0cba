import type { RestoringBeam } from '../imaging/image.ts';
import { SIGMAS_PER_WIDTH } from '../sky/sky-model.ts';

/** Standard errors. Those of the amplitude and flux are fractions, and the rest are radians. */
export interface FitErrors extends RestoringBeam {
  amplitude: number;
  flux: number;
  east: number;
  north: number;
}

/**
 * For a Gaussian in noise that is smooth over a beam: Condon (1997), PASP 109, 166.
 *
 * @param noiseWidth the geometric mean of the beam's widths
 */
export function fitErrors(
  { major, minor, positionAngle }: RestoringBeam,
  noiseWidth: number,
  signalToNoise: number,
): FitErrors {
  const beams = (major * minor) / noiseWidth ** 2;
  const [along, across] = [major, minor].map((width) => 1 + (noiseWidth / width) ** 2);
  const fraction = (p: number, q: number): number =>
    Math.sqrt(8 / (beams * along ** p * across ** q)) / signalToNoise;
  const [amplitude, long, short] = [fraction(1.5, 1.5), fraction(2.5, 0.5), fraction(0.5, 2.5)];
  const [x, y] = [(long * major) / SIGMAS_PER_WIDTH, (short * minor) / SIGMAS_PER_WIDTH];
  const [sin, cos] = [Math.sin(positionAngle), Math.cos(positionAngle)];
  const turn = (Math.SQRT2 * short * major * minor) / (major ** 2 - minor ** 2);
  return {
    amplitude,
    flux: Math.sqrt(amplitude ** 2 + (long ** 2 + short ** 2) / beams),
    east: Math.hypot(x * sin, y * cos),
    north: Math.hypot(x * cos, y * sin),
    major: long * major,
    minor: short * minor,
    positionAngle: Math.min(Math.PI / 2, turn),
  };
}
