<!-- @component Each target's elevation. The least elevation and the plan's span can be dragged. -->
<script lang="ts">
  import type { Plan } from '../../../../main/science/planning/plan.ts';
  import { SECONDS_PER_DAY } from '../../../notation/times.ts';
  import type { Hold } from '../../../plots/gestures.ts';
  import type { Painter } from '../../../plots/painter.ts';
  import { seriesColour } from '../../../plots/palette.ts';
  import Plot from '../../../plots/Plot.svelte';
  import type { Pointer } from '../../../plots/plot.ts';
  import { nearestIndex, nearestPoint, type Scales } from '../../../plots/scales.ts';
  import { periodOf, roundTo, shifted, spanOf } from '../clock.ts';
  import { plans, view } from '../plans.svelte.ts';
  import { MOST_DAYS, type PlanScene } from '../scene.svelte.ts';
  import { fillSpans, isWithin, markSpan, shadeNights } from '../shading.ts';
  import { BAR, drawNames, drawTracks } from './drawing.ts';
  import { trackReadout, trackTable } from './tracks.ts';

  const { scene }: { scene: PlanScene } = $props();

  type Handle = 'limit' | 'start' | 'end' | 'span';

  const STEP_SECONDS = 300;
  /** Pixels. */
  const REACH = 7;

  let hovered = $state<Handle>();

  const span = $derived(spanOf(plans.current));
  const ownLimit = $derived(plans.target?.constraints?.minElevationDeg);
  const limit = $derived(
    ownLimit ??
      plans.current.constraints.minElevationDeg ??
      scene.telescope.value?.minElevationDeg ??
      0,
  );
  const detail = $derived.by(() => {
    const isCut = span.end - span.start > MOST_DAYS * SECONDS_PER_DAY;
    const days = isCut ? `the first ${MOST_DAYS} days; ` : '';
    const stations = scene.tracks.value?.stations.length
      ? ', and a thin line for each station'
      : '';
    return `${days}night is shaded, with the windows of ${plans.target?.name ?? 'a target'}${stations}`;
  });

  function withLimit(elevation: number): Partial<Plan> {
    const minElevationDeg = Math.min(89, Math.max(0, Math.round(elevation)));
    return ownLimit === undefined
      ? { constraints: { ...plans.settled.constraints, minElevationDeg } }
      : plans.withTarget({ constraints: { ...plans.target?.constraints, minElevationDeg } });
  }

  function handleAt({ pixel: [across, down], x: time, scales }: Pointer): Handle | undefined {
    if (Math.abs(across - scales.x.toPixel(span.start)) < REACH) return 'start';
    if (Math.abs(across - scales.x.toPixel(span.end)) < REACH) return 'end';
    if (Math.abs(down - scales.y.toPixel(limit)) < REACH) return 'limit';
    return down < scales.box.top + BAR && isWithin([span], time) ? 'span' : undefined;
  }

  function changeOf(handle: Handle, from: Pointer, to: Pointer): Partial<Plan> {
    if (handle === 'limit') return withLimit(to.y);
    if (handle === 'span') return shifted(plans.settled, roundTo(to.x - from.x, STEP_SECONDS));
    const { start, end } = spanOf(plans.settled);
    const time = roundTo(to.x, STEP_SECONDS);
    return handle === 'start'
      ? periodOf(Math.min(time, end - STEP_SECONDS), end)
      : periodOf(start, Math.max(time, start + STEP_SECONDS));
  }

  function ongrab(from: Pointer): Hold<Pointer> | undefined {
    const handle = handleAt(from);
    if (!handle) return undefined;
    const name = handle === 'limit' ? 'the elevation limit' : "the plan's times";
    return (to, isDone) => plans.drag(name, to && changeOf(handle, from, to), isDone);
  }

  function onstep([right, down]: number[]): void {
    if (down) plans.edit('the elevation limit', withLimit(limit - down));
    else plans.edit("the plan's times", shifted(plans.settled, 3 * STEP_SECONDS * right));
  }

  function onpick({ x, pixel, scales }: Pointer): void {
    const { seconds = [], targets = [] } = scene.tracks.value ?? {};
    const at = nearestIndex(seconds, x);
    const places = targets.flatMap(({ elevationDeg }) => [
      pixel[0],
      scales.y.toPixel(elevationDeg[at]),
    ]);
    const nearest = nearestPoint(places, pixel, 20);
    if (nearest >= 0) view.set({ target: targets[nearest].name });
  }

  function drawHandles(painter: Painter, scales: Scales): void {
    const { text, accent, surface } = painter.palette;
    const { left, top, width, height } = scales.box;
    const level = scales.y.toPixel(limit);
    const widthOf = (handle: Handle): number => (hovered === handle ? 3.5 : 1.5);
    painter.path([left, level, left + width, level], { stroke: text, width: widthOf('limit') });
    painter.text(`${limit}°`, left + 30, level - 9, { colour: text, weight: 600, halo: true });
    if (painter.isForPrint) return;
    painter.dots([left + 10, level], 5, { fill: text });
    const opacity = hovered === 'span' ? 1 : 0.8;
    fillSpans(painter, scales, [span], { fill: accent, opacity }, [top, BAR]);
    const [start, end] = [span.start, span.end].map(scales.x.toPixel);
    const isLong = span.end - span.start >= SECONDS_PER_DAY;
    const times = [span.start, span.end].map((time) =>
      (isLong ? scene.clock.full(time) : scene.clock.time(time)).slice(0, -3),
    );
    if (end - start > (isLong ? 240 : 110)) {
      const middle = (Math.max(start, left) + Math.min(end, left + width)) / 2;
      painter.text(times.join(' to '), middle, top + BAR / 2, { colour: surface, weight: 600 });
    }
    for (const [handle, at] of [
      ['start', start],
      ['end', end],
    ] as const) {
      painter.path([at, top, at, top + height], { stroke: accent, width: widthOf(handle) });
      painter.dots([at, top + height / 2], 5, { fill: accent });
    }
  }

  function draw(painter: Painter, scales: Scales): void {
    const tracks = scene.tracks.value;
    if (!tracks) return;
    const windows = tracks.targets.at(plans.source)?.observable ?? [];
    const fill = seriesColour(painter.palette, plans.source);
    const { top, height } = scales.box;
    shadeNights(painter, scales, tracks.nights);
    const level = scales.y.toPixel(limit);
    fillSpans(painter, scales, windows, { fill, opacity: 0.08 }, [top, level - top]);
    fillSpans(painter, scales, windows, { fill, opacity: 0.8 }, [top + height - 6, 6]);
    drawTracks(painter, scales, tracks);
    markSpan(painter, scales, span);
    drawHandles(painter, scales);
    drawNames(painter, scales, tracks);
  }
</script>

<div class={hovered}>
  <Plot
    title="Elevation"
    {detail}
    busy={scene.tracks.isBusy}
    message={scene.message}
    x={scene.clock.axis(scene.range)}
    y={{ label: 'Elevation', unit: '°', range: [0, 98] }}
    grid
    confine
    {draw}
    {ongrab}
    {onstep}
    {onpick}
    onhover={(pointer) => (hovered = pointer && handleAt(pointer))}
    readout={({ x }) => trackReadout(scene, x)}
    table={() => trackTable(scene, 'elevationDeg')}
  />
</div>

<style>
  div {
    display: grid;
    min-height: 0;
  }

  .limit :global(canvas) {
    cursor: ns-resize;
  }

  :is(.start, .end, .span) :global(canvas) {
    cursor: ew-resize;
  }
</style>
