import { fourierTransformRows } from '../../../native/filtering.ts';
import { beamSolidAngle, type Image, type RestoringBeam } from '../imaging/image.ts';
import type { Wcs } from '../imaging/wcs.ts';
import { fastLength } from '../numerics/nufft/plan.ts';
import {
  beamInPixels,
  type Covariance,
  determinantOf,
  inverseOf,
  lessCovariance,
} from './ellipses.ts';

/** The widest beam, enlarged as little as will let every other be smoothed to it. */
export function commonBeam(beams: RestoringBeam[], wcs: Wcs): RestoringBeam {
  const widest = beams.reduce((a, b) => (beamSolidAngle(b) > beamSolidAngle(a) ? b : a));
  const [a, b, c] = inverseOf(beamInPixels(widest, wcs));
  const scale = beams.reduce((most, beam) => {
    // The greater eigenvalue of its moments over the widest's.
    const own = beamInPixels(beam, wcs);
    const mean = (a * own[0] + 2 * b * own[1] + c * own[2]) / 2;
    const product = determinantOf(own) * determinantOf([a, b, c]);
    return Math.max(most, Math.sqrt(mean + Math.sqrt(Math.max(0, mean ** 2 - product))));
  }, 1);
  return { ...widest, major: scale * widest.major, minor: scale * widest.minor };
}

const frequencyOf = (at: number, length: number): number =>
  (2 * Math.PI * (at > length / 2 ? at - length : at)) / length;

/** With a Gaussian of unit sum, by Fourier transforms. Blanks count as zero, and stay blank. */
function convolved({ width, height, pixels }: Image, [xx, xy, yy]: Covariance): Float32Array {
  const across = fastLength(width + Math.min(width, 5 * Math.sqrt(Math.abs(xx))));
  const up = fastLength(height + Math.min(height, 5 * Math.sqrt(Math.abs(yy))));
  const rows = new Float64Array(2 * across * height);
  const placeOf = (at: number): number => 2 * (Math.floor(at / width) * across + (at % width));
  pixels.forEach((value, at) => (rows[placeOf(at)] = Number.isFinite(value) ? value : 0));
  fourierTransformRows(rows, across);
  const line = new Float64Array(2 * up);
  for (let column = 0; column < across; column++) {
    const inRows = (at: number): number => 2 * ((at >> 1) * across + column) + (at & 1);
    line.fill(0);
    for (let at = 0; at < 2 * height; at++) line[at] = rows[inRows(at)];
    fourierTransformRows(line, up);
    const u = frequencyOf(column, across);
    for (let row = 0; row < up; row++) {
      const v = frequencyOf(row, up);
      const gain = Math.exp(-(xx * u * u + 2 * xy * u * v + yy * v * v) / 2);
      line[2 * row] *= gain;
      line[2 * row + 1] *= gain;
    }
    fourierTransformRows(line, up, 'inverse');
    for (let at = 0; at < 2 * height; at++) rows[inRows(at)] = line[at];
  }
  fourierTransformRows(rows, across, 'inverse');
  return pixels.map((value, at) => (Number.isFinite(value) ? rows[placeOf(at)] : NaN));
}

/** Of the moments: beams this alike are the same. */
const SAME_BEAM = 1e-5;

/** An image as a wider beam would see it, in flux per that beam. One with no beam is left alone. */
export function smoothedTo(image: Image, beam: RestoringBeam): Float32Array {
  if (!image.beam) return image.pixels;
  const wanted = beamInPixels(beam, image.wcs);
  const kernel = lessCovariance(wanted, beamInPixels(image.beam, image.wcs));
  if (kernel[0] + kernel[2] < SAME_BEAM * (wanted[0] + wanted[2])) return image.pixels;
  const gain = beamSolidAngle(beam) / beamSolidAngle(image.beam);
  return convolved(image, kernel).map((value) => gain * value);
}
