import { ARCSECOND } from '../../../science/constants.ts';
import { type Pixel, pixelToSky, skyToPixel, type Wcs } from '../../../science/imaging/wcs.ts';
import { extent } from '../../../science/numerics/indices.ts';
import type { PixelBox } from './planes.ts';

/** A line of constant ICRS right ascension or declination. */
export interface GridLine {
  angle: number;
  /** [point][column, row], with NaN where it breaks. */
  points: number[];
  /** Where it crosses the axis that labels it. */
  crossing?: number;
}

export interface GridLines {
  /** In seconds of time or of arc. */
  step: number;
  lines: GridLine[];
}

const MESH = 24;
const POINTS = 64;
const STEPS = [1, 2, 5, 10, 15, 30, 60, 120, 300, 600, 900, 1800, 3600, 7200, 18_000, 36_000];

function roundStep(seconds: number, greatest: number): number {
  if (seconds > 1) return STEPS.find((step) => step >= seconds && step < greatest) ?? greatest;
  const power = 10 ** Math.floor(Math.log10(seconds));
  return power * ([1, 2, 5].find((multiple) => multiple * power >= seconds) ?? 10);
}

/** Right ascensions run on past 0 h, and all the way round where a pole is in view. */
function skyBounds(
  wcs: Wcs,
  { x, y }: PixelBox,
): Record<'ra' | 'dec', [number, number]> | undefined {
  const [toSky, toPixel] = [pixelToSky(wcs), skyToPixel(wcs)];
  const along = ([low, high]: number[], at: number): number => low + ((high - low) * at) / MESH;
  const seen = Array.from({ length: (MESH + 1) ** 2 }, (_, at) =>
    toSky(along(x, at % (MESH + 1)), along(y, Math.floor(at / (MESH + 1)))),
  ).filter(({ dec }) => Number.isFinite(dec));
  if (seen.length < 2) return undefined;
  const middle = seen[seen.length >> 1].ra;
  const poles = [-Math.PI / 2, Math.PI / 2].filter((dec) => {
    const [column, row] = toPixel({ ra: middle, dec });
    return column > x[0] && column < x[1] && row > y[0] && row < y[1];
  });
  const unwrapped = seen.map(
    ({ ra }) => ra - 2 * Math.PI * Math.round((ra - middle) / (2 * Math.PI)),
  );
  return {
    ra: poles.length > 0 ? [0, 2 * Math.PI - 1e-9] : extent(unwrapped),
    dec: extent([...seen.map(({ dec }) => dec), ...poles]),
  };
}

function crossingOf(points: Pixel[], axis: 0 | 1, edge: number): number | undefined {
  const at = points.findIndex(
    (point, index) =>
      index > 0 && (point[1 - axis] - edge) * (points[index - 1][1 - axis] - edge) <= 0,
  );
  if (at < 0) return undefined;
  const [from, to] = [points[at - 1], points[at]];
  return (
    from[axis] +
    ((to[axis] - from[axis]) * (edge - from[1 - axis])) / (to[1 - axis] - from[1 - axis])
  );
}

/**
 * @param corner the lower left one on the screen, whose edges carry the labels
 * @param counts about how many lines are wanted, across and up
 */
export function graticuleOf(
  wcs: Wcs,
  box: PixelBox,
  corner: Pixel,
  counts: [number, number],
): GridLines[] {
  const bounds = skyBounds(wcs, box);
  if (!bounds) return [];
  const toPixel = skyToPixel(wcs);
  const leap = Math.max(box.x[1] - box.x[0], box.y[1] - box.y[0]) / 4;
  return ([0, 1] as const).map((axis) => {
    const [[low, high], [from, to]] =
      axis === 0 ? [bounds.ra, bounds.dec] : [bounds.dec, bounds.ra];
    const second = (axis === 0 ? 15 : 1) * ARCSECOND;
    const step = roundStep(
      Math.max(1e-7, (high - low) / second / counts[axis]),
      axis === 0 ? 10_800 : 108_000,
    );
    const lines: GridLine[] = [];
    for (
      let multiple = Math.ceil(low / second / step);
      multiple * step * second <= high;
      multiple++
    ) {
      const angle = multiple * step * second;
      const traced = Array.from({ length: POINTS + 5 }, (_, at) => {
        const other = from + ((to - from) * (at - 2)) / POINTS;
        const dec = Math.max(-Math.PI / 2, Math.min(Math.PI / 2, other));
        return toPixel(axis === 0 ? { ra: angle, dec } : { ra: other, dec: angle });
      });
      // A line that leaves one side of an all-sky map comes back at the other.
      const points = traced.map((point, at): Pixel => {
        const last = traced[Math.max(0, at - 1)];
        return Math.hypot(point[0] - last[0], point[1] - last[1]) > leap ? [NaN, NaN] : point;
      });
      lines.push({
        angle,
        points: points.flat(),
        crossing: crossingOf(points, axis, corner[1 - axis]),
      });
    }
    return { step, lines };
  });
}
