import type { PlacedAntenna } from '../../../main/workbench/views/outline.view.ts';
import type { Hold, Pixel } from '../../plots/gestures.ts';
import type { Projection } from './camera.ts';

/** An array whose antennas can be changed. Those without data are the disabled ones. */
export interface LayoutEditor {
  /** The camera keeps its framing for as long as this stays the same. */
  scene: string;
  antennas: PlacedAntenna[];
  chosen: PlacedAntenna | undefined;
  /** [baseline][antenna1, antenna2], drawn as lines. */
  links: ArrayLike<number>;
  /** Takes a click, with the place on the ground that it fell on. */
  pick(antenna: number | undefined, ground: number[]): void;
  /** Follows an antenna across the ground. */
  carry(antenna: number): Hold<number[]>;
}

/** The point at a given height that lies under a pixel. */
export function groundAt(
  { toPixel, axes, metresPerPixel }: Projection,
  [x, y]: Pixel,
  up: number,
): number[] {
  const origin = toPixel([0, 0, up]);
  const [across, along] = [(x - origin[0]) * metresPerPixel, (origin[1] - y) * metresPerPixel];
  const [[a, b], [c, d]] = axes;
  const determinant = a * d - b * c;
  return [(across * d - along * b) / determinant, (along * a - across * c) / determinant, up];
}

/** Drags an antenna by the point where it was taken, keeping its height. */
export function dragOf(
  editor: LayoutEditor,
  { number, eastNorthUp }: PlacedAntenna,
  view: Projection,
  from: Pixel,
): Hold<Pixel> {
  const hold = editor.carry(number);
  const [x, y] = view.toPixel(eastNorthUp);
  return (to, isDone) =>
    hold(to && groundAt(view, [x + to[0] - from[0], y + to[1] - from[1]], eastNorthUp[2]), isDone);
}

/** The ends of an editor's links, as a broken line. */
export function linkLines({ antennas, links }: LayoutEditor, { toPixel }: Projection): number[] {
  const pixels = new Map(antennas.map(({ number, eastNorthUp }) => [number, toPixel(eastNorthUp)]));
  const gap = [NaN, NaN];
  return Array.from(links).flatMap((end, at) => [
    ...(pixels.get(end) ?? gap),
    ...(at % 2 ? gap : []),
  ]);
}
