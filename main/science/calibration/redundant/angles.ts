import { median } from '../../numerics/medians.ts';
import { nearestTurn } from '../../numerics/turns.ts';

/** The direction and the length of the mean of exp(i · multiple · angle). */
export function resultant(angles: number[], multiple = 1): { direction: number; length: number } {
  let [real, imaginary] = [0, 0];
  for (const angle of angles) {
    real += Math.cos(multiple * angle);
    imaginary += Math.sin(multiple * angle);
  }
  return {
    direction: Math.atan2(imaginary, real),
    length: Math.sqrt(real * real + imaginary * imaginary) / angles.length,
  };
}

export function medianAngle(angles: number[]): number {
  if (angles.length === 1) return angles[0];
  const { direction } = resultant(angles);
  return direction + median(angles.map((angle) => nearestTurn(angle - direction)));
}
