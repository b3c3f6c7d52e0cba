import type { RestoringBeam } from '../../../main/science/imaging/image.ts';
import type { GridLines } from '../../../main/workbench/views/images/graticule.ts';
import type { PixelBox } from '../../../main/workbench/views/images/planes.ts';
import { formatDeclination, formatHours } from '../../notation/angles.ts';
import { corners, type Ink, type Painter } from '../../plots/painter.ts';
import type { Range, Scales, Tick } from '../../plots/scales.ts';

/** These lie on a colour map, which is the same in both themes. */
const INKS = {
  grid: '#ffffff',
  found: '#4ade80',
  catalogue: '#38d5f5',
  region: '#ffffff',
  under: '#000000',
};

function onScreen({ x, y }: Scales, points: number[]): number[] {
  return points.map((value, at) => (at % 2 ? y : x).toPixel(value));
}

/** Its angle runs from rising rows to rising columns. */
function ellipsePoints(
  [column, row]: number[],
  { major, minor, positionAngle }: RestoringBeam,
): number[] {
  const [sin, cos] = [Math.sin(positionAngle), Math.cos(positionAngle)];
  return Array.from({ length: 37 }, (_, at) => {
    const [along, across] = [
      (major / 2) * Math.cos((at * Math.PI) / 18),
      (minor / 2) * Math.sin((at * Math.PI) / 18),
    ];
    return [column + along * sin + across * cos, row + along * cos - across * sin];
  }).flat();
}

const magnificationOf = ({ x }: Scales): number => Math.abs(x.toPixel(1) - x.toPixel(0));

function outlined(painter: Painter, points: number[], ink: Ink): void {
  painter.path(points, { stroke: INKS.under, width: 3, opacity: 0.45 });
  painter.path(points, { width: 1.3, ...ink });
}

export function drawGrid(painter: Painter, scales: Scales, grid: GridLines[]): void {
  for (const { points } of grid.flatMap(({ lines }) => lines)) {
    const line = onScreen(scales, points);
    painter.path(line, { stroke: painter.palette.axis, opacity: 0.35 });
    painter.path(line, { stroke: INKS.grid, opacity: 0.15 });
  }
}

/** In the lower left corner of as much of the image as is in view. */
export function drawBeam(
  painter: Painter,
  scales: Scales,
  beam: RestoringBeam,
  whole: PixelBox,
): void {
  const { x, y, box } = scales;
  const reach = (beam.major * magnificationOf(scales)) / 2 + 5;
  const left = Math.max(box.left, Math.min(...whole.x.map((end) => x.toPixel(end)))) + 6;
  const bottom =
    Math.min(box.top + box.height, Math.max(...whole.y.map((end) => y.toPixel(end)))) - 6;
  const frame = corners({ left, top: bottom - 2 * reach, width: 2 * reach, height: 2 * reach });
  painter.path(frame, { fill: INKS.under, stroke: INKS.grid, opacity: 0.6 });
  const centre = [x.toValue(left + reach), y.toValue(bottom - reach)];
  painter.path(onScreen(scales, ellipsePoints(centre, beam)), { fill: INKS.grid });
}

/** Each is ringed at three times its half-height size, and large enough to see. */
export function drawFound(
  painter: Painter,
  scales: Scales,
  sources: { centre: number[]; outline?: RestoringBeam }[],
): void {
  const least = 13 / magnificationOf(scales);
  for (const { centre, outline: { major = 0, minor = 0, positionAngle = 0 } = {} } of sources) {
    const ring = {
      major: Math.max(least, 3 * major),
      minor: Math.max(least, 3 * minor),
      positionAngle,
    };
    outlined(painter, onScreen(scales, ellipsePoints(centre, ring)), { stroke: INKS.found });
  }
}

const MOST_NAMES = 12;

export function drawCatalogue(
  painter: Painter,
  scales: Scales,
  sources: { name: string; centre: number[] }[],
): void {
  const named: number[][] = [];
  for (const { name, centre } of sources) {
    const [x, y] = onScreen(scales, centre);
    outlined(painter, [x - 10, y, x, y - 10, x + 10, y, x, y + 10, x - 10, y], {
      stroke: INKS.catalogue,
    });
    const isCrowded = named.some(
      ([left, top]) => Math.abs(left - x) < 90 && Math.abs(top - y) < 14,
    );
    if (named.length === MOST_NAMES || isCrowded) continue;
    painter.text(name, x + 14, y, { align: 'start', halo: true });
    named.push([x, y]);
  }
}

export function drawRegion(painter: Painter, scales: Scales, { x, y }: PixelBox): void {
  const around = corners({ left: x[0], top: y[0], width: x[1] - x[0], height: y[1] - y[0] });
  outlined(painter, onScreen(scales, around), { stroke: INKS.region, dash: [5, 3] });
}

/** Where the lines of right ascension (axis 0) or declination (axis 1) meet the frame. */
export function gridTicks(grid: GridLines[], axis: 0 | 1, [low, high]: Range): Tick[] {
  const { step = 1, lines = [] } = grid.at(axis) ?? {};
  const decimals = Math.max(0, Math.ceil(-Math.log10(step) - 1e-9));
  return lines.flatMap(({ angle, crossing = NaN }) => {
    const full = (axis === 0 ? formatHours : formatDeclination)(angle, decimals);
    return crossing >= low && crossing <= high
      ? [{ value: crossing, label: step < 60 ? full : full.slice(0, -3) }]
      : [];
  });
}
