import type { Horizon } from '../../../main/workbench/views/horizon.view.ts';
import type { DiffuseMap } from '../../../main/workbench/views/skies/pictures.ts';
import type { SkyMap } from '../../../main/workbench/views/sky-map.view.ts';
import { TURN } from '../../notation/angles.ts';
import { blankCanvas } from '../../plots/canvas.ts';
import { type ColourMap, colourPixels } from '../../plots/colour-maps.ts';
import type { Painter } from '../../plots/painter.ts';
import type { Range } from '../../plots/scales.ts';
import { dot } from '../vectors.ts';
import type { Chart } from './drawing.ts';
import { type Direction, directionOf, raDecOf, tangentAt } from './projections.ts';
import type { SkyScene } from './scene.svelte.ts';

export const BEAM_FLOOR_DB = -40;

const MOST_RASTER_POINTS = 160_000;

/** @param levelAt from 0 to 1 up the colour map; NaN leaves the sky clear there */
function shade(
  painter: Painter,
  { scales, projection }: Chart,
  map: ColourMap,
  levelAt: (direction: Direction) => number,
): void {
  const { x, y, box } = scales;
  const affordable = MOST_RASTER_POINTS * painter.ratio;
  const density = Math.min(painter.ratio, Math.sqrt(affordable / (box.width * box.height)));
  const context = blankCanvas(box.width * density, box.height * density);
  const { width, height } = context.canvas;
  const image = context.createImageData(width, height);
  const pixels = new Uint32Array(image.data.buffer);
  const colours = colourPixels(map, painter.palette);
  for (let row = 0; row < height; row++) {
    const up = y.toValue(box.top + ((row + 0.5) * box.height) / height);
    for (let column = 0; column < width; column++) {
      const direction = projection.toSky(
        x.toValue(box.left + ((column + 0.5) * box.width) / width),
        up,
      );
      const level = direction ? Math.min(1, Math.max(0, levelAt(direction))) : NaN;
      if (level >= 0)
        pixels[row * width + column] = colours[Math.round(level * (colours.length - 1))];
    }
  }
  context.putImageData(image, 0, 0);
  painter.image(context.canvas, box);
}

/** Shades the sky above the horizon by the beam's power. */
export function drawBeam(painter: Painter, chart: Chart, scene: SkyScene, horizon: Horizon): void {
  const { powerAt } = scene;
  const peak = scene.map?.beam?.peak;
  shade(painter, chart, 'wash', (direction) => {
    if (dot(direction, horizon.axes[2]) <= 0) return NaN;
    return peak ? 1 - (10 * Math.log10(powerAt(direction) / peak)) / BEAM_FLOOR_DB : 0;
  });
}

export function temperatureAt({ width, temperature }: DiffuseMap, direction: Direction): number {
  const { ra, dec } = raDecOf(direction);
  const row = Math.min(width / 2 - 1, Math.floor((dec / TURN + 0.25) * width));
  return temperature[row * width + (Math.floor((ra / TURN) * width) % width)];
}

/** A map that is positive throughout is coloured by its logarithm. */
export function diffuseScale({ temperature }: DiffuseMap): { range: Range; log: boolean } {
  const known = temperature.filter((value, at) => at % 7 === 0 && Number.isFinite(value)).sort();
  const [low, high] = [known.at(0) ?? 0, known.at(-1) ?? 1];
  const margin = high > low ? 0 : Math.abs(high) / 10 || 1;
  return { range: [low - margin, high + margin], log: low > 0 };
}

export function drawDiffuse(
  painter: Painter,
  chart: Chart,
  map: DiffuseMap,
  scale: ReturnType<typeof diffuseScale>,
): void {
  const place = scale.log ? Math.log : Number;
  const [low, high] = scale.range.map((value) => place(value));
  shade(
    painter,
    chart,
    'magma',
    (direction) => (place(temperatureAt(map, direction)) - low) / (high - low),
  );
}

/** Brings out what is faint. */
const SHAPELET_STRETCH = 0.7;

/** The summed image of some of the map's shapelets. */
export function drawShapelets(
  painter: Painter,
  chart: Chart,
  map: SkyMap,
  images: SkyMap['images'],
): void {
  if (images.length === 0) return;
  const placed = images.map((image) => {
    const [ra, dec] = [map.ra[image.place], map.dec[image.place]];
    const angle = map.ellipses?.[3 * image.place + 2] ?? 0;
    const axes = [tangentAt(ra, dec, angle), tangentAt(ra, dec, angle - TURN / 4)];
    return { ...image, centre: directionOf(ra, dec), axes };
  });
  const peak = Math.max(
    ...images.map(({ brightness }) => brightness.reduce((a, b) => Math.max(a, b))),
  );
  shade(painter, chart, 'inferno', (direction) => {
    let sum = NaN;
    for (const { centre, axes, reach, side, brightness } of placed) {
      const across = ((dot(direction, axes[0]) / reach[0] + 1) * (side - 1)) / 2;
      const up = ((dot(direction, axes[1]) / reach[1] + 1) * (side - 1)) / 2;
      const middle = (side - 1) / 2;
      const isInside = (across - middle) ** 2 + (up - middle) ** 2 < middle ** 2;
      if (!isInside || dot(direction, centre) < 0) continue;
      const [column, row] = [Math.floor(across), Math.floor(up)];
      const along = (at: number): number =>
        brightness[at] + (across - column) * (brightness[at + 1] - brightness[at]);
      const below = along(row * side + column);
      sum = (sum || 0) + below + (up - row) * (along((row + 1) * side + column) - below);
    }
    return Math.max(0, sum / peak) ** SHAPELET_STRETCH;
  });
}
