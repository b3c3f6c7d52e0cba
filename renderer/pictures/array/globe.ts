import { range } from 'd3-array';
import { DEGREE } from '../../notation/angles.ts';
import type { Pixel } from '../../plots/gestures.ts';
import type { Box } from '../../plots/scales.ts';
import { combine, dot } from '../vectors.ts';

export interface Place {
  latitude: number;
  longitude: number;
}

/** An orthographic view of a round Earth. */
export interface GlobeView {
  centre: Pixel;
  radius: number;
  toPixel(place: Place): Pixel;
  isNear(place: Place): boolean;
  placeAt(pixel: Pixel): Place | undefined;
}

const upAt = ({ latitude, longitude }: Place): number[] => [
  Math.cos(latitude) * Math.cos(longitude),
  Math.cos(latitude) * Math.sin(longitude),
  Math.sin(latitude),
];

const placeUnder = ([x, y, z]: number[]): Place => ({
  latitude: Math.atan2(z, Math.hypot(x, y)),
  longitude: Math.atan2(y, x),
});

export const middleOf = (places: Place[]): Place =>
  places.length > 0
    ? placeUnder(
        combine(
          places.map(upAt),
          places.map(() => 1),
        ),
      )
    : { latitude: 0, longitude: 0 };

export function globeView(facing: Place, magnification: number, box: Box): GlobeView {
  const east = upAt({ latitude: 0, longitude: facing.longitude + Math.PI / 2 });
  const north = upAt({ ...facing, latitude: facing.latitude + Math.PI / 2 });
  const up = upAt(facing);
  const radius = 0.46 * magnification * Math.min(box.width, box.height);
  const [x, y] = [box.left + box.width / 2, box.top + box.height / 2];
  return {
    centre: [x, y],
    radius,
    toPixel: (place) => [x + radius * dot(upAt(place), east), y - radius * dot(upAt(place), north)],
    isNear: (place) => dot(upAt(place), up) >= 0,
    placeAt(pixel) {
      const [across, along] = [(pixel[0] - x) / radius, (y - pixel[1]) / radius];
      const depth = Math.sqrt(1 - across ** 2 - along ** 2);
      return depth >= 0
        ? placeUnder(combine([east, north, up], [across, along, depth]))
        : undefined;
    },
  };
}

/** Meridians and parallels 30° apart, as [line][longitude, latitude, …] in degrees. */
export const GRATICULE = [
  ...range(0, 360, 30).map((meridian) => range(-90, 91, 2).flatMap((along) => [meridian, along])),
  ...range(-60, 61, 30).map((parallel) => range(0, 361, 2).flatMap((along) => [along, parallel])),
];

/** The near side of such lines, as one broken line of pixels. */
export function nearSide(lines: number[][], view: GlobeView): number[] {
  return lines.flatMap((line) =>
    range(0, line.length + 1, 2).flatMap((at) => {
      const place = { longitude: line[at] * DEGREE, latitude: line[at + 1] * DEGREE };
      return at < line.length && view.isNear(place) ? view.toPixel(place) : [NaN, NaN];
    }),
  );
}
