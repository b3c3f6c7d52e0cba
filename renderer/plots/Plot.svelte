<!-- @component The frame of every plot: axes, colour bar, read-out, zoom, pan and export. -->
<script lang="ts">
  import { untrack } from 'svelte';
  import { devicePixelRatio } from 'svelte/reactivity/window';
  import { showReadout } from '../state/readout.svelte.ts';
  import FigurePanel from './FigurePanel.svelte';
  import { dataBox, drawFrame } from './frame.ts';
  import type { Gestures, Pixel } from './gestures.ts';
  import { corners, type Painter } from './painter.ts';
  import type { PlotProps, Pointer } from './plot.ts';
  import { confined, moved, type Range, type Scales, scalesOf } from './scales.ts';

  let { zoom = $bindable({}), ...plot }: PlotProps = $props();

  let width = $state(0);
  let height = $state(0);
  let hovered = $state.raw<Pixel>();
  let dragged = $state.raw<[Pixel, Pixel]>();

  const ratio = $derived(devicePixelRatio.current ?? 1);
  const scales = $derived(scalesAt(0));
  const pointer = $derived(hovered && pointerAt(hovered));

  function scalesAt(top: number): Scales {
    const box = dataBox(plot, width, height);
    const lowered = { ...box, top: box.top + top };
    return scalesOf(plot.x, plot.y, zoom, lowered, plot.equalAspect ?? false);
  }

  function paint(painter: Painter, top: number): void {
    const placed = scalesAt(top);
    drawFrame(painter, plot, placed);
    painter.clipped(placed.box, () => {
      plot.draw(painter, placed);
      if (dragged) drawBox(painter, dragged);
    });
  }

  function drawBox(painter: Painter, [[left, top], [right, bottom]]: [Pixel, Pixel]): void {
    const around = corners({ left, top, width: right - left, height: bottom - top });
    painter.path(around, { fill: painter.palette.selected, opacity: 0.3 });
    painter.path(around, { stroke: painter.palette.selected, width: 1.5 });
  }

  function followBox(ends: [Pixel, Pixel] | undefined, isDone: boolean): void {
    dragged = isDone ? undefined : ends;
    if (!isDone || !ends) return;
    const [x, y] = [scales.x, scales.y].map(({ toValue, range }, axis): Range => {
      const values = ends.map((end) => toValue(end[axis]));
      return [Math.max(range[0], Math.min(...values)), Math.min(range[1], Math.max(...values))];
    });
    if (x[0] <= x[1] && y[0] <= y[1]) plot.onbox?.({ x, y });
  }

  function pointerAt(pixel: Pixel): Pointer | undefined {
    const { box } = scales;
    const [across, down] = [pixel[0] - box.left, pixel[1] - box.top];
    if (across < 0 || across > box.width || down < 0 || down > box.height) return undefined;
    return pointerAnywhere(pixel);
  }

  function pointerAnywhere(pixel: Pixel): Pointer {
    return { x: scales.x.toValue(pixel[0]), y: scales.y.toValue(pixel[1]), pixel, scales };
  }

  /** Over an axis, only that axis moves. */
  function move(factor: number, [across, down]: Pixel, shift: Pixel): void {
    const { box } = scales;
    const holdsX = !plot.equalAspect && across < box.left;
    const holdsY = !plot.equalAspect && down > box.top + box.height;
    const x = moved(scales.x, factor, across, shift[0]);
    const y = moved(scales.y, factor, down, shift[1]);
    zoom = {
      x: holdsX ? zoom.x : plot.confine ? confined(x, plot.x.range, plot.x.warp) : x,
      y: holdsY ? zoom.y : plot.confine ? confined(y, plot.y.range, plot.y.warp) : y,
    };
  }

  const gestures: Gestures = {
    move,
    hover: (at) => (hovered = at),
    reset: () => (zoom = {}),
    step: () => plot.onstep,
    box: () => plot.onbox && followBox,
    grab(at) {
      const pressed = pointerAt(at);
      const hold = pressed && plot.ongrab?.(pressed);
      return hold && ((to, isDone) => hold(to && pointerAnywhere(to), isDone));
    },
    click(at) {
      const picked = pointerAt(at);
      if (picked) plot.onpick?.(picked);
    },
  };

  $effect(() => {
    if (width === 0) return;
    const { x, y, box } = scales;
    const size = { width: Math.round(box.width * ratio), height: Math.round(box.height * ratio) };
    untrack(() => plot.onviewport?.({ x: x.range, y: y.range, ...size }));
  });

  $effect(() => plot.onhover?.(pointer));
  showReadout(() => (pointer && !plot.message ? plot.readout?.(pointer) : undefined));
</script>

<FigurePanel
  {...plot}
  bind:width
  bind:height
  {paint}
  {gestures}
  keys="Plus and minus zoom, arrows move, zero resets."
  isMoved={Boolean(zoom.x ?? zoom.y)}
/>
