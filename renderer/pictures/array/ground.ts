import { range, tickStep } from 'd3-array';
import { TURN } from '../../notation/angles.ts';
import { length } from '../../notation/quantities.ts';
import type { Painter } from '../../plots/painter.ts';
import { dot } from '../vectors.ts';
import type { Projection } from './camera.ts';

const SQUARE_PIXELS = 80;
const RING_STEPS = 40;
const MOST_LINES = 60;
const COMPASS_RADIUS = 20;

const squareSide = ({ metresPerPixel }: Projection): number =>
  tickStep(0, SQUARE_PIXELS * metresPerPixel, 1);

/** Lines that run east and north, as far apart as the scale bar is long. */
export function drawGround(painter: Painter, projection: Projection, up: number): void {
  const { box, target, axes, metresPerPixel, toPixel } = projection;
  const side = squareSide(projection);
  const halfDiagonal = (Math.hypot(box.width, box.height / axes[2][2]) * metresPerPixel) / 2;
  const count = Math.min(MOST_LINES, Math.ceil(halfDiagonal / side) + 2);
  const [east, north] = target.map((metres) => Math.round(metres / side));
  const at = (across: number, along: number): number[] =>
    toPixel([(east + across) * side, (north + along) * side, up]);
  const lines = range(-count, count + 1).flatMap((line) => [
    ...[at(line, -count), at(line, count), [NaN, NaN]].flat(),
    ...[at(-count, line), at(count, line), [NaN, NaN]].flat(),
  ]);
  painter.path(lines, { stroke: painter.palette.grid });
}

export function drawScaleBar(painter: Painter, projection: Projection): void {
  const { box, metresPerPixel } = projection;
  const side = squareSide(projection);
  const [left, y] = [box.left + 16.5, box.top + box.height - 16.5];
  const right = left + Math.round(side / metresPerPixel);
  painter.path([left, y - 5, left, y, right, y, right, y - 5], { stroke: painter.palette.text });
  painter.text(length.format(side), (left + right) / 2, y - 10, { halo: true });
}

export function drawCompass(painter: Painter, { box, axes }: Projection): void {
  const { axis, accent, muted, surface } = painter.palette;
  const [x, y] = [box.left + box.width - 48, box.top + box.height - 42];
  const towards = (bearing: number, reach: number): [number, number] => {
    const way = [Math.sin(bearing), Math.cos(bearing), 0];
    return [x + reach * dot(way, axes[0]), y - reach * dot(way, axes[1])];
  };
  const ring = range(RING_STEPS + 1).flatMap((step) =>
    towards((step * TURN) / RING_STEPS, COMPASS_RADIUS),
  );
  const tip = (bearing: number): number[] =>
    [-Math.PI / 2, 0, Math.PI / 2].flatMap((turn) =>
      towards(bearing + turn, turn ? 5 : COMPASS_RADIUS),
    );
  painter.path(ring, { stroke: axis, fill: surface });
  painter.path(tip(Math.PI), { fill: axis, opacity: 0.5 });
  painter.path(tip(0), { fill: accent });
  ['N', 'E'].forEach((name, quarter) => {
    const [across, down] = towards((quarter * Math.PI) / 2, COMPASS_RADIUS);
    const outwards = 9 / Math.hypot(across - x, down - y);
    const lettering = { colour: quarter ? muted : accent, weight: 600, halo: true };
    painter.text(name, across + (across - x) * outwards, down + (down - y) * outwards, lettering);
  });
}

/** The outline of an antenna that has no data. */
export function drawFootprint(
  painter: Painter,
  { toPixel, metresPerPixel }: Projection,
  [east, north, up]: number[],
  diameter: number,
  stroke: string,
): void {
  const radius = Math.max(diameter / 2, 2.5 * metresPerPixel);
  const ring = range(RING_STEPS + 1).flatMap((step) => {
    const angle = (step * TURN) / RING_STEPS;
    return toPixel([east + radius * Math.cos(angle), north + radius * Math.sin(angle), up]);
  });
  painter.path(ring, { stroke });
}
