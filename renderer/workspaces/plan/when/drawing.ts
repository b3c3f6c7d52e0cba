import { labeller } from '../../../plots/labels.ts';
import type { Painter } from '../../../plots/painter.ts';
import { seriesColour } from '../../../plots/palette.ts';
import { nearestIndex, type Scales, toPixels } from '../../../plots/scales.ts';
import { plans } from '../plans.svelte.ts';
import type { Tracks } from '../scene.svelte.ts';

/** The height, in pixels, of the bar by which the whole plan is dragged. */
export const BAR = 14;

/** A track is bold where its target can be observed. */
export function drawTracks(painter: Painter, scales: Scales, tracks: Tracks): void {
  const { palette } = painter;
  const { seconds, targets, stations } = tracks;
  for (const { elevationDeg } of stations) {
    painter.path(toPixels(scales, seconds, elevationDeg), {
      stroke: palette.muted,
      opacity: 0.6,
    });
  }
  targets.forEach(({ elevationDeg, observable }, source) => {
    const stroke = seriesColour(palette, source);
    const line = toPixels(scales, seconds, elevationDeg);
    painter.path(line, { stroke, dash: [3, 3] });
    for (const { start, end } of observable) {
      const [left, right] = [start, end].map(scales.x.toPixel);
      painter.clipped({ ...scales.box, left, width: right - left }, () =>
        painter.path(line, { stroke, width: source === plans.source ? 3 : 1.6 }),
      );
    }
  });
}

/** Each at its highest in view, with the chosen target's first. */
export function drawNames(painter: Painter, scales: Scales, tracks: Tracks): void {
  const { seconds, targets, stations } = tracks;
  const { left, top, width } = scales.box;
  const label = labeller(painter);
  const lines = [
    ...targets
      .map((target, source) => ({ ...target, colour: seriesColour(painter.palette, source) }))
      .sort(
        (a, b) => Number(b.name === plans.target?.name) - Number(a.name === plans.target?.name),
      ),
    ...stations.map((station) => ({ ...station, colour: painter.palette.muted })),
  ];
  for (const { name, elevationDeg, colour } of lines) {
    const heights = elevationDeg.map((height, at) =>
      seconds[at] >= scales.x.range[0] && seconds[at] <= scales.x.range[1] ? height : -90,
    );
    const at = nearestIndex(heights, 90);
    const across = scales.x.toPixel(seconds[at]) - 3 * name.length;
    const within = Math.max(left + 4, Math.min(left + width - 6.5 * name.length - 4, across));
    const down = scales.y.toPixel(heights[at]);
    label(name, within, down - 10 < top + BAR + 6 ? down + 14 : down - 10, {
      colour,
      weight: 600,
    });
  }
}
