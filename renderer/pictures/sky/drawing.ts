import type { Horizon } from '../../../main/workbench/views/horizon.view.ts';
import type { BeamMap } from '../../../main/workbench/views/sky-map.view.ts';
import { TURN } from '../../notation/angles.ts';
import { significant } from '../../notation/numbers.ts';
import { blankCanvas } from '../../plots/canvas.ts';
import { colourPixels } from '../../plots/colour-maps.ts';
import { labeller } from '../../plots/labels.ts';
import type { Ink, Painter } from '../../plots/painter.ts';
import type { Scales } from '../../plots/scales.ts';
import {
  bearingOf,
  type Direction,
  fromBearing,
  GALACTIC_PLANE,
  type SkyProjection,
  sweep,
} from './projections.ts';
import { beamPowerAt, type SkyScene, type Source } from './scene.svelte.ts';

export const BEAM_FLOOR_DB = -40;

export interface Chart {
  scales: Scales;
  projection: SkyProjection;
}

export function pixelOf({ scales, projection }: Chart, direction: Direction): [number, number] {
  const [x, y] = projection.toPlane(direction);
  return [scales.x.toPixel(x), scales.y.toPixel(y)];
}

/** Breaks where it leaves one edge of the map for the other. */
function drawCurve(painter: Painter, chart: Chart, curve: Direction[], ink: Ink): void {
  const { x } = chart.scales;
  const jump = Math.abs(x.toPixel(0) - x.toPixel(chart.projection.halfWidth / 8));
  const pixels = curve.map((direction) => pixelOf(chart, direction));
  const points = pixels.flatMap((pixel, index) =>
    index > 0 && Math.abs(pixel[0] - pixels[index - 1][0]) > jump ? [NaN, NaN, ...pixel] : pixel,
  );
  painter.path(points, ink);
}

const MOST_RASTER_POINTS = 160_000;

/** Shades the sky above the horizon by the beam's power. */
function drawBeam(
  painter: Painter,
  { scales, projection }: Chart,
  horizon: Horizon,
  beam: BeamMap | null,
): void {
  const { x, y, box } = scales;
  const affordable = MOST_RASTER_POINTS * painter.ratio;
  const density = Math.min(painter.ratio, Math.sqrt(affordable / (box.width * box.height)));
  const context = blankCanvas(box.width * density, box.height * density);
  const { width, height } = context.canvas;
  const image = context.createImageData(width, height);
  const pixels = new Uint32Array(image.data.buffer);
  const colours = colourPixels('wash', painter.palette);
  for (let row = 0; row < height; row++) {
    const up = y.toValue(box.top + ((row + 0.5) * box.height) / height);
    for (let column = 0; column < width; column++) {
      const direction = projection.toSky(
        x.toValue(box.left + ((column + 0.5) * box.width) / width),
        up,
      );
      const bearing = direction && bearingOf(direction, horizon);
      if (!bearing || bearing.elevation <= 0) continue;
      const power = beam ? beamPowerAt(beam, bearing.azimuth, bearing.elevation) : 0;
      const level = Math.min(1, Math.max(0, 1 - (10 * Math.log10(power)) / BEAM_FLOOR_DB));
      pixels[row * width + column] = colours[Math.round(level * (colours.length - 1))];
    }
  }
  context.putImageData(image, 0, 0);
  painter.image(context.canvas, box);
}

function drawGraticule(painter: Painter, chart: Chart): void {
  const { axis, muted } = painter.palette;
  const { x, y } = chart.scales;
  const { graticule, labels, halfWidth, halfHeight } = chart.projection;
  for (const line of graticule) drawCurve(painter, chart, line, { stroke: axis, opacity: 0.25 });
  const rim = sweep(0, TURN, (angle) => [
    x.toPixel(halfWidth * Math.cos(angle)),
    y.toPixel(halfHeight * Math.sin(angle)),
  ]);
  painter.path(rim.flat(), { stroke: axis });
  for (const { text, at, shift } of labels) {
    painter.text(text, x.toPixel(at[0]) + shift[0], y.toPixel(at[1]) + shift[1], {
      colour: muted,
      size: 10.5,
    });
  }
}

/** Radius grows by the same step with each factor of ten, from the brightest source down. */
function radiusRule(sources: Source[]): (flux: number) => number {
  const brightest = Math.abs(sources[0]?.flux) || 1;
  const typical = Math.abs(sources[sources.length >> 1]?.flux) || brightest;
  const smallest = sources.length > 2000 ? 1 : 2.2;
  const largest = Math.min(6.5, smallest + 1.9 * Math.log10(brightest / typical));
  return (flux) => Math.max(0.9, largest + 1.9 * Math.log10(Math.abs(flux) / brightest) || 0);
}

/** One more source is named for each so many pixels of the map's width. */
const PIXELS_PER_LABEL = 45;

function drawSources(painter: Painter, chart: Chart, scene: SkyScene, chosen: string | null): void {
  const { text, muted, selected } = painter.palette;
  const { sources } = scene;
  const radiusOf = radiusRule(sources);
  for (const isUp of [false, true]) {
    const group = sources.filter(({ elevation }) => elevation > 0 === isUp);
    const places = group.flatMap(({ direction }) => pixelOf(chart, direction));
    const ink = isUp ? { fill: text } : { fill: muted, opacity: 0.55 };
    painter.dots(
      places,
      group.map(({ flux }) => radiusOf(flux)),
      ink,
    );
  }
  const label = labeller(painter);
  const mark = (name: string, direction: Direction, radius: number, colour: string): void => {
    const [x, y] = pixelOf(chart, direction);
    label(name, x + radius + 4, y, { colour, size: 10.5 });
  };
  for (const { name, direction, flux } of sources.filter((source) => source.name === chosen)) {
    painter.dots(pixelOf(chart, direction), radiusOf(flux) + 4, { stroke: selected, width: 1.6 });
    mark(name, direction, radiusOf(flux) + 4, selected);
  }
  for (const { name, direction } of scene.phaseCentres) {
    painter.dots(pixelOf(chart, direction), 6, { stroke: painter.palette['series-4'], width: 1.6 });
    mark(name, direction, 6, painter.palette['series-4']);
  }
  const { x } = chart.scales;
  const mapWidth = 2 * Math.abs(x.toPixel(chart.projection.halfWidth) - x.toPixel(0));
  const shown = sources.filter(({ direction }) => Number.isFinite(pixelOf(chart, direction)[0]));
  for (const { name, direction, flux, elevation } of shown.slice(0, mapWidth / PIXELS_PER_LABEL)) {
    if (name !== chosen) mark(name, direction, radiusOf(flux), elevation > 0 ? text : muted);
  }
}

function linesOf({ palette }: Painter): Record<'horizon' | 'zenith track' | 'Galactic plane', Ink> {
  return {
    horizon: { stroke: palette.accent, width: 1.3 },
    'zenith track': { stroke: palette.selected, width: 2 },
    'Galactic plane': { stroke: palette.muted, dash: [2, 4] },
  };
}

export function drawSky(
  painter: Painter,
  chart: Chart,
  scene: SkyScene,
  chosen: string | null,
): void {
  const { horizon, map } = scene;
  const lines = linesOf(painter);
  if (horizon) drawBeam(painter, chart, horizon, map?.beam ?? null);
  drawGraticule(painter, chart);
  drawCurve(painter, chart, GALACTIC_PLANE, lines['Galactic plane']);
  if (!horizon) return;
  drawCurve(
    painter,
    chart,
    sweep(0, TURN, (azimuth) => fromBearing(horizon, azimuth, 0)),
    lines.horizon,
  );
  drawCurve(painter, chart, scene.track, lines['zenith track']);
  drawSources(painter, chart, scene, chosen);
}

/** In the corners that the map's ellipse leaves free. */
export function drawKey(painter: Painter, { box }: Scales, sources: Source[]): void {
  const lettering = { colour: painter.palette.muted, size: 10.5, halo: true };
  const [left, right] = [box.left + 8, box.left + box.width - 8];
  const line = (index: number): number => box.top + box.height - 37 + 15 * index;
  Object.entries(linesOf(painter)).forEach(([name, ink], index) => {
    painter.path([left, line(index), left + 14, line(index)], ink);
    painter.text(name, left + 20, line(index), { ...lettering, align: 'start' });
  });
  if (!sources[0]?.flux) return;
  const brightest = 10 ** Math.floor(Math.log10(Math.abs(sources[0].flux)));
  [brightest, brightest / 10, brightest / 100].forEach((flux, index) => {
    painter.dots([right - 4, line(index)], radiusRule(sources)(flux), {
      fill: painter.palette.text,
    });
    painter.text(`${significant(flux)} Jy`, right - 15, line(index), {
      ...lettering,
      align: 'end',
    });
  });
}
