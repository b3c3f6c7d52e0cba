<!-- @component The antennas in three dimensions. Clicking two of them selects their baseline. -->
<script lang="ts">
  import Grid2x2 from '@lucide/svelte/icons/grid-2x2';
  import { median, min, pairs } from 'd3-array';
  import { onDestroy, untrack } from 'svelte';
  import Button from '../../controls/Button.svelte';
  import { significant } from '../../notation/numbers.ts';
  import type { Table } from '../../plots/csv.ts';
  import FigurePanel from '../../plots/FigurePanel.svelte';
  import type { Gestures, Pixel } from '../../plots/gestures.ts';
  import { NEEDS_WEBGL } from '../../plots/heatmap-shader.ts';
  import { labeller } from '../../plots/labels.ts';
  import type { Painter } from '../../plots/painter.ts';
  import { savedZoom } from '../../plots/saved-zoom.ts';
  import { nearestPoint } from '../../plots/scales.ts';
  import { baselineName, indexOfBaseline } from '../../state/baselines.ts';
  import type { Focus } from '../../state/focus.svelte.ts';
  import { showReadout } from '../../state/readout.svelte.ts';
  import { selection } from '../../state/selection.svelte.ts';
  import {
    type Bounds,
    boundsOf,
    HOME,
    orbited,
    panned,
    type Projection,
    projectionOf,
  } from './camera.ts';
  import { dragOf, groundAt, type LayoutEditor, linkLines } from './editor.ts';
  import { createElementRenderer, type Element } from './elements.ts';
  import { drawCompass, drawFootprint, drawGround, drawScaleBar } from './ground.ts';
  import { drawKey, type Tint } from './tint.ts';

  interface Props {
    /** The array to show, unless an `editor` gives it. */
    focus?: Pick<Focus, 'outline' | 'baseline' | 'isBusy' | 'error'>;
    editor?: LayoutEditor;
    /** Where the project keeps its camera. */
    cameraKey: string;
    showsNumbers?: boolean;
    showsIdle?: boolean;
    title?: string;
    tint?: Tint;
    /** Takes each click on an antenna that has data, in place of choosing a baseline. */
    onpick?: (antenna: number) => void;
  }

  const {
    focus,
    editor,
    cameraKey,
    showsNumbers = false,
    showsIdle = true,
    title = 'Layout',
    tint,
    onpick,
  }: Props = $props();

  /** An element smaller than this many pixels is marked with a dot instead. */
  const SMALLEST_MODEL = 11;

  let width = $state(0);
  let height = $state(0);
  let pointer = $state.raw<Pixel>();
  let renderer = $state.raw(createElementRenderer(renew));
  onDestroy(() => renderer?.dispose());

  function renew(): void {
    renderer = createElementRenderer(renew);
  }

  const outline = $derived(focus?.outline);
  const elements = $derived.by((): Element[] => {
    const antennas =
      (editor ?? outline)?.antennas.filter(({ hasData }) => hasData || showsIdle) ?? [];
    const spacings = pairs(antennas, ({ eastNorthUp: a }, { eastNorthUp: b }) =>
      Math.hypot(a[0] - b[0], a[1] - b[1]),
    );
    const standIn = Math.min(10, 0.6 * (min(spacings.filter(Boolean)) ?? 10));
    return antennas.map((antenna) => ({ ...antenna, size: antenna.diameter ?? standIn }));
  });
  const active = $derived(elements.filter(({ hasData }) => hasData));
  const typicalSize = $derived(median(active, ({ size }) => size) ?? 1);
  const groundLevel = $derived(median(active, ({ eastNorthUp }) => eastNorthUp[2]) ?? 0);
  const editedScene = $derived(editor?.scene);
  const bounds = $derived(editedScene ? untrack(boundsOfActive) : boundsOfActive());
  const camera = $derived(
    savedZoom(cameraKey, HOME, () => editedScene ?? [outline?.telescope, active.length]),
  );
  const projection = $derived(projectionAt(0));
  const hovered = $derived(pointer && elementAt(pointer));

  /** The first of two clicks, or why the last was refused. */
  let picking = $state.raw<{ first?: number; refusal?: string }>({});
  $effect(() => {
    if (focus?.baseline) picking = {};
  });
  const single = $derived(editor?.chosen?.number ?? picking.first);
  const marked = $derived(single === undefined ? (focus?.baseline ?? []) : [single]);

  const detail = $derived.by(() => {
    if (tint) return picking.refusal ?? tint.caption;
    if (picking.first !== undefined) return `antenna ${picking.first} and… click a second`;
    const isToScale = active.every(({ diameter }) => diameter);
    return (
      picking.refusal ?? [outline?.telescope, isToScale ? '' : '(sizes unknown)'].join(' ').trim()
    );
  });

  function boundsOfActive(): Bounds {
    return boundsOf(
      active.map(({ eastNorthUp }) => eastNorthUp),
      typicalSize,
    );
  }

  function projectionAt(top: number): Projection {
    return projectionOf(camera.value, bounds, { left: 0, top, width, height });
  }

  /** The middle of what is drawn, which for a dish is above its vertex. */
  function centreOf({ eastNorthUp: [east, north, up], size, isTile }: Element): number[] {
    return [east, north, up + (isTile ? 0 : 0.15 * size)];
  }

  function elementAt(pixel: Pixel): Element | undefined {
    const places = elements.flatMap((element) => projection.toPixel(centreOf(element)));
    const reach = Math.max(9, typicalSize / projection.metresPerPixel / 2);
    return elements[nearestPoint(places, pixel, reach)];
  }

  function pick(pixel: Pixel): void {
    const [first, second] = [picking.first, elementAt(pixel)];
    if (editor) editor.pick(second?.number, groundAt(projection, pixel, groundLevel));
    else if (!second || !outline) picking = {};
    else if (!second.hasData) picking = { refusal: `antenna ${second.number} has no data` };
    else if (onpick) {
      picking = {};
      onpick(second.number);
    } else if (first === undefined) picking = { first: second.number };
    else if (indexOfBaseline(outline, [first, second.number]) < 0) {
      picking = { refusal: `baseline ${baselineName([first, second.number])} has no data` };
    } else {
      selection.set({ baseline: [first, second.number] });
      picking = {};
    }
  }

  function drawElements(painter: Painter, view: Projection): void {
    const { accent, metal, 'marked-metal': selected, outline: idle } = painter.palette;
    const colourOf = (element: Element): string => {
      const tinted = element.hasData && tint?.colourOf(element.number, painter.palette);
      if (tinted) return tinted;
      if (!tint && marked.includes(element.number)) return selected;
      if (element === hovered) return accent;
      return element.hasData ? metal : idle;
    };
    const isLarge = ({ size }: Element): boolean => size / view.metresPerPixel >= SMALLEST_MODEL;
    const isInView = (element: Element): boolean => {
      const [x, y] = view.toPixel(centreOf(element));
      const margin = element.size / view.metresPerPixel + view.box.top;
      return Math.min(x, y, width - x, height - y) > -margin;
    };
    const models = elements.filter(
      (element) => element.hasData && isLarge(element) && isInView(element),
    );
    for (const element of elements.filter(({ hasData }) => !hasData)) {
      drawFootprint(painter, view, centreOf(element), element.size, colourOf(element));
    }
    renderer?.draw(painter, view, models, models.map(colourOf));
    for (const element of active.filter((each) => !isLarge(each))) {
      const fill = colourOf(element) === metal ? painter.palette.axis : colourOf(element);
      const radius = Math.max(tint ? 3.4 : 2.4, (0.4 * element.size) / view.metresPerPixel);
      painter.dots(view.toPixel(centreOf(element)), radius, { fill });
    }
  }

  function drawMarks(painter: Painter, { toPixel, metresPerPixel }: Projection): void {
    const { selected, surface, text } = painter.palette;
    const ends = elements.filter(({ number }) => marked.includes(number));
    const line = ends.flatMap((end) => toPixel(centreOf(end)));
    painter.path(line, { stroke: surface, width: 4.5, opacity: 0.7 });
    painter.path(line, { stroke: text, width: 1.6 });
    painter.dots(line, 3.5, { fill: selected, stroke: surface });
    const label = labeller(painter);
    const isRoomy = typicalSize / metresPerPixel > 22 || active.length <= 150;
    for (const element of [...ends, ...(showsNumbers && isRoomy ? active : [])]) {
      const [x, y] = toPixel(centreOf(element));
      const isEnd = ends.includes(element);
      const lettering = isEnd ? { weight: 700, size: 12 } : { size: 10 };
      label(String(element.number), x + 6, y - 7, lettering);
    }
  }

  function paint(painter: Painter, top: number): void {
    if (elements.length === 0) return;
    const view = projectionAt(top);
    painter.clipped(view.box, () => {
      drawGround(painter, view, groundLevel);
      drawElements(painter, view);
      if (editor)
        painter.path(linkLines(editor, view), { stroke: painter.palette.selected, width: 2 });
      drawMarks(painter, view);
      drawScaleBar(painter, view);
      drawCompass(painter, view);
      if (tint) drawKey(painter, view.box, tint);
    });
  }

  function table(): Table {
    const rows = elements.map(({ name, number, eastNorthUp }) => [name, number, ...eastNorthUp]);
    return { columns: ['Name', 'Number', 'East (m)', 'North (m)', 'Up (m)'], rows };
  }

  /** An arrow key moves the chosen antenna a metre east, west, north or south. */
  function nudge([right, down]: Pixel): void {
    if (!editor?.chosen) return;
    const [east, north, up] = editor.chosen.eastNorthUp;
    editor.carry(editor.chosen.number)([east + right, north - down, up], true);
  }

  const gestures: Gestures = {
    hover: (at) => (pointer = at),
    click: pick,
    reset: () => (camera.value = HOME),
    step: () => (editor?.chosen ? nudge : undefined),
    grab(at) {
      const element = elementAt(at);
      return editor && element && dragOf(editor, element, projection, at);
    },
    move(factor, about, shift, pans) {
      const turns = factor === 1 && !pans;
      const { value } = camera;
      camera.value = turns
        ? orbited(value, shift)
        : panned(value, projection, factor, about, shift);
    },
  };

  showReadout(() => {
    if (tint)
      return (
        hovered &&
        `Antenna ${hovered.number} (${hovered.name}) · ${editor || hovered.hasData ? tint.describe(hovered.number) : 'no data'}`
      );
    if (!hovered)
      return pointer && 'Click two antennas for a baseline · drag to turn · Shift and drag to pan';
    const [east, north, up] = hovered.eastNorthUp.map((metres) =>
      significant(Number(metres.toFixed(2)), 10),
    );
    const place = `east ${east} m · north ${north} m · up ${up} m`;
    return `Antenna ${hovered.number} (${hovered.name}) · ${place}${hovered.hasData ? '' : ' · no data'}`;
  });
</script>

<FigurePanel
  {title}
  {detail}
  bind:width
  bind:height
  {paint}
  {table}
  {gestures}
  keys="Arrows turn, Shift and arrows pan, plus and minus zoom, {editor
    ? 'and arrows move a chosen antenna'
    : 'square brackets change the baseline'}."
  isMoved={JSON.stringify(camera.value) !== JSON.stringify(HOME)}
  busy={focus?.isBusy}
  message={renderer ? focus?.error : NEEDS_WEBGL}
>
  {#snippet actions()}
    <Button
      label="Look from above"
      icon={Grid2x2}
      look="icon"
      onclick={() =>
        (camera.value = { ...HOME, azimuth: 0, tilt: Math.PI / 2, magnification: 0.6 })}
    />
  {/snippet}
</FigurePanel>
