import type { SkyMap } from '../../../main/workbench/views/sky-map.view.ts';
import { DEGREE, formatAngularSize, TURN } from '../../notation/angles.ts';
import { significant } from '../../notation/numbers.ts';

import { labeller } from '../../plots/labels.ts';
import type { Ink, Painter } from '../../plots/painter.ts';
import type { Scales } from '../../plots/scales.ts';
import { combine } from '../vectors.ts';
import {
  type Direction,
  directionOf,
  fromBearing,
  GALACTIC_PLANE,
  type SkyProjection,
  sweep,
  tangentAt,
} from './projections.ts';
import { type diffuseScale, drawBeam, drawDiffuse, drawShapelets } from './rasters.ts';
import type { SkyScene, Source } from './scene.svelte.ts';

export interface Marked {
  name: string;
  direction: Direction;
}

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

/** A shape narrower than this many pixels is drawn as a dot. */
const SMALLEST_SHAPE = 7;
const OUTLINE_POINTS = 40;

/** Gaussians at half maximum, and shapelets as images. Gives the places of those that it drew. */
function drawShapes(painter: Painter, chart: Chart, map: SkyMap): Set<number> {
  const { ellipses, ra, dec } = map;
  const { x, box } = chart.scales;
  const pixelsPerRadian =
    Math.abs(x.toPixel(1) - x.toPixel(0)) * (chart.projection.halfHeight / Math.SQRT2);
  const isSeen = (place: number, width: number): boolean => {
    const size = width * pixelsPerRadian;
    if (size < SMALLEST_SHAPE) return false;
    const [across, down] = pixelOf(chart, directionOf(ra[place], dec[place]));
    return (
      Math.min(across, down, box.left + box.width - across, box.top + box.height - down) > -size
    );
  };
  const images = map.images.filter(({ place, reach }) => isSeen(place, Math.max(...reach)));
  drawShapelets(painter, chart, map, images);
  const drawn = new Set(images.map(({ place }) => place));
  for (let place = 0; ellipses && place < ra.length; place++) {
    const [major, minor, angle] = ellipses.subarray(3 * place, 3 * place + 3);
    if (drawn.has(place) || !isSeen(place, Math.max(major, minor))) continue;
    const axes = [angle, angle + TURN / 4].map((each) => tangentAt(ra[place], dec[place], each));
    const frame = [directionOf(ra[place], dec[place]), ...axes];
    const outline = Array.from({ length: OUTLINE_POINTS + 1 }, (_, step) => {
      const turn = (TURN * step) / OUTLINE_POINTS;
      return combine(frame, [1, (major / 2) * Math.cos(turn), (minor / 2) * Math.sin(turn)]);
    });
    const opacity = 0.12 + 0.8 * Math.sqrt(Math.abs(map.flux[place] / map.flux[0]) || 0);
    drawCurve(painter, chart, outline, { stroke: painter.palette.text, opacity });
    drawn.add(place);
  }
  return drawn;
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
      halo: true,
    });
  }
}

/** More sources than this are drawn smaller and paler. */
const CROWD = 2000;

/** Radius grows by the same step with each factor of ten, from the brightest source down. */
function radiusRule(sources: Source[]): (flux: number) => number {
  const brightest = Math.abs(sources[0]?.flux) || 1;
  const typical = Math.abs(sources[sources.length >> 1]?.flux) || brightest;
  const smallest = sources.length > CROWD ? 1 : 2.2;
  const largest = Math.min(6.5, smallest + 1.9 * Math.log10(brightest / typical));
  return (flux) => Math.max(0.9, largest + 1.9 * Math.log10(Math.abs(flux) / brightest) || 0);
}

/** One more source is named for each so many pixels of the map's width. */
const PIXELS_PER_LABEL = 45;

function drawSources(painter: Painter, chart: Chart, scene: SkyScene, chosen?: Marked): void {
  const shaped = scene.map && drawShapes(painter, chart, scene.map);
  const { text, muted, selected } = painter.palette;
  const { sources } = scene;
  const radiusOf = radiusRule(sources);
  for (const isUp of [false, true]) {
    const group = sources.filter(
      ({ elevation }, place) => elevation > 0 === isUp && !shaped?.has(place),
    );
    const places = group.flatMap(({ direction }) => pixelOf(chart, direction));
    const opacity = (isUp ? 1 : 0.55) * (sources.length > CROWD ? 0.5 : 1);
    const ink = { fill: isUp ? text : muted, opacity };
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
  if (chosen) {
    painter.dots(pixelOf(chart, chosen.direction), 9, { stroke: selected, width: 1.6 });
    mark(chosen.name, chosen.direction, 9, selected);
  }
  for (const { name, direction } of scene.phaseCentres) {
    painter.dots(pixelOf(chart, direction), 6, { stroke: painter.palette['series-4'], width: 1.6 });
    mark(name, direction, 6, painter.palette['series-4']);
  }
  const { x } = chart.scales;
  const mapWidth = 2 * Math.abs(x.toPixel(chart.projection.halfWidth) - x.toPixel(0));
  const { box } = chart.scales;
  const shown = sources.filter(({ direction }) => {
    const [across, down] = pixelOf(chart, direction);
    return across > 0 && across < box.width && down > box.top && down < box.top + box.height;
  });
  for (const { name, direction, flux, elevation } of shown.slice(
    0,
    Math.min(mapWidth, box.width) / PIXELS_PER_LABEL,
  )) {
    if (name !== chosen?.name) mark(name, direction, radiusOf(flux), elevation > 0 ? text : muted);
  }
}

function linesOf({ palette }: Painter): Record<'horizon' | 'zenith track' | 'Galactic plane', Ink> {
  return {
    horizon: { stroke: palette.accent, width: 1.3 },
    'zenith track': { stroke: palette.selected, width: 2 },
    'Galactic plane': { stroke: palette.muted, dash: [2, 4] },
  };
}

/** @param diffuse the colour scale of a diffuse map, which is then drawn in place of the beam */
export function drawSky(
  painter: Painter,
  chart: Chart,
  scene: SkyScene,
  chosen?: Marked,
  diffuse?: ReturnType<typeof diffuseScale>,
): void {
  const { horizon, map } = scene;
  const lines = linesOf(painter);
  if (diffuse && map?.diffuse) drawDiffuse(painter, chart, map.diffuse, diffuse);
  else if (horizon) drawBeam(painter, chart, scene, horizon);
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

/** Once the graticule is out of view. Hammer's projection keeps areas, so this is a mean scale. */
function drawScale(painter: Painter, { x, box }: Scales): void {
  const radiansPerPixel = Math.abs(x.toValue(1) - x.toValue(0));
  const room = (radiansPerPixel * box.width) / 6;
  const length = SCALE_LENGTHS.findLast((angle) => angle <= room);
  if (!length || room > 5 * DEGREE) return;
  const [left, top] = [box.left + 10, box.top + 24];
  const right = left + length / radiansPerPixel;
  painter.path([left, top, right, top], { stroke: painter.palette.text, width: 2 });
  painter.text(`about ${formatAngularSize(length)}`, left, top - 11, {
    align: 'start',
    size: 10.5,
    halo: true,
  });
}

const SCALE_LENGTHS = [1, 2, 5, 10, 30, 60, 120, 300, 600, 1800, 3600, 7200].map(
  (arcseconds) => (arcseconds * DEGREE) / 3600,
);

/** In the corners that the map's ellipse leaves free. */
export function drawKey(painter: Painter, scales: Scales, sources: Source[]): void {
  const { box } = scales;
  drawScale(painter, scales);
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
