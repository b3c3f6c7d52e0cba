import type { RestoringBeam } from '../imaging/image.ts';
import { type Pixel, pixelToSky, type Wcs } from '../imaging/wcs.ts';
import { SIGMAS_PER_WIDTH } from '../sky/sky-model.ts';

/** A Gaussian's second moments. Convolution adds them. */
export type Covariance = [xx: number, xy: number, yy: number];

export const determinantOf = ([xx, xy, yy]: Covariance): number => xx * yy - xy * xy;

export function inverseOf(moments: Covariance): Covariance {
  const determinant = determinantOf(moments);
  return [moments[2] / determinant, -moments[1] / determinant, moments[0] / determinant];
}

export const lessCovariance = (a: Covariance, b: Covariance): Covariance => [
  a[0] - b[0],
  a[1] - b[1],
  a[2] - b[2],
];

/** M C Mᵀ, with M by rows. */
function mapped([xx, xy, yy]: Covariance, [a, b, c, d]: number[]): Covariance {
  return [
    a * a * xx + 2 * a * b * xy + b * b * yy,
    a * c * xx + (a * d + b * c) * xy + b * d * yy,
    c * c * xx + 2 * c * d * xy + d * d * yy,
  ];
}

/** With x to the east and y to the north. An axis of negative variance has no width. */
export function ellipseOf([xx, xy, yy]: Covariance): RestoringBeam {
  const [mean, excess] = [(xx + yy) / 2, Math.hypot((xx - yy) / 2, xy)];
  const widthOf = (variance: number): number => SIGMAS_PER_WIDTH * Math.sqrt(Math.max(0, variance));
  return {
    major: widthOf(mean + excess),
    minor: widthOf(mean - excess),
    positionAngle: (Math.atan2(2 * xy, yy - xx) / 2 + Math.PI) % Math.PI,
  };
}

/** A beam is the same all over the plane of projection. */
export function beamInPixels(beam: RestoringBeam, { steps: [a, b, c, d] }: Wcs): Covariance {
  const [sin, cos] = [Math.sin(beam.positionAngle), Math.cos(beam.positionAngle)];
  const [major, minor] = [beam.major, beam.minor].map((width) => (width / SIGMAS_PER_WIDTH) ** 2);
  const inverse = [d, -b, -c, a].map((step) => step / (a * d - b * c));
  return mapped(mapped([major, 0, minor], [sin, cos, cos, -sin]), inverse);
}

/** Gives moments in pixels as radians to ICRS east and north, at a pixel. */
export function skyMoments(wcs: Wcs): (moments: Covariance, at: Pixel) => Covariance {
  const toSky = pixelToSky(wcs);
  return (moments, [column, row]) => {
    const centre = toSky(column, row);
    const [across, up] = [toSky(column + 0.01, row), toSky(column, row + 0.01)].map(
      ({ ra, dec }) => [
        100 * Math.cos(dec) * Math.sin(ra - centre.ra),
        100 *
          (Math.sin(dec - centre.dec) +
            2 * Math.cos(dec) * Math.sin(centre.dec) * Math.sin((ra - centre.ra) / 2) ** 2),
      ],
    );
    return mapped(moments, [across[0], up[0], across[1], up[1]]);
  };
}
