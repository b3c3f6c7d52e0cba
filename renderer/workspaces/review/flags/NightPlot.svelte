<!-- @component Any quantity against the dataset's times and frequencies. -->
<script lang="ts">
  import type { Snippet } from 'svelte';
  import { significant } from '../../../notation/numbers.ts';
  import { frequency } from '../../../notation/quantities.ts';
  import { formatUtc } from '../../../notation/times.ts';
  import { drawNights } from '../../../pictures/waterfall/time-axis.ts';
  import { cellAt, cellRows, type Mask, type Tile } from '../../../plots/cells.ts';
  import type { Table } from '../../../plots/csv.ts';
  import type { ColourScale } from '../../../plots/frame.ts';
  import Heatmap from '../../../plots/Heatmap.svelte';
  import type { Pointer, Viewport } from '../../../plots/plot.ts';
  import type { Zoom } from '../../../plots/scales.ts';
  import { axisTitle } from '../../../plots/ticks.ts';
  import type { Focus } from '../../../state/focus.svelte.ts';
  import { selection } from '../../../state/selection.svelte.ts';
  import { axesOf } from './night.ts';

  interface Props {
    focus: Focus;
    title: string;
    detail?: string;
    tile: Tile | undefined;
    colour: ColourScale;
    mask?: Mask;
    /** The view that the tile comes from. */
    result: { isBusy: boolean; error?: string };
    message?: string;
    zoom: Zoom;
    /** Its height is what the times in view would fill if their gaps were not closed. */
    onviewport?: (viewport: Viewport) => void;
    actions?: Snippet;
  }

  let {
    focus,
    tile,
    colour,
    result,
    message,
    zoom = $bindable(),
    onviewport,
    ...plot
  }: Props = $props();

  /** No driver is asked for a texture larger than WebGL2 promises. */
  const MOST_CELLS = 2046;

  const axes = $derived(axesOf(focus.outline));

  function report({ x, y, width, height }: Viewport): void {
    if (!focus.outline) return;
    const [from, to] = y.map(axes.y.warp?.toPlace ?? Number);
    const stretch = (y[1] - y[0]) / (to - from);
    onviewport?.({
      x,
      y,
      width: Math.min(width, MOST_CELLS),
      height: stretch * Math.min(height, MOST_CELLS),
    });
  }

  function readout(pointer: Pointer): string | undefined {
    const cell = tile ? cellAt(tile, pointer) : -1;
    if (!tile || cell < 0) return undefined;
    const value = Number.isNaN(tile.values[cell])
      ? 'no usable sample'
      : [colour.label, significant(tile.values[cell], 5), colour.unit].filter(Boolean).join(' ');
    const place = [`${formatUtc(pointer.y).slice(11)} UTC`, frequency.format(pointer.x, 6)];
    return [...place, value, ...(plot.mask?.flags[cell] ? ['to be flagged'] : [])].join(' · ');
  }

  function table(): Table {
    const edges = ['From (JD)', 'To (JD)', 'From (Hz)', 'To (Hz)'];
    return { columns: [...edges, axisTitle(colour), 'Flagged'], rows: tile ? cellRows(tile) : [] };
  }
</script>

<Heatmap
  {...plot}
  {...axes}
  {tile}
  {colour}
  {table}
  {readout}
  bind:zoom
  cursor={{ x: focus.frequency, y: focus.timeJd }}
  busy={focus.isBusy || result.isBusy}
  message={focus.error ?? message ?? result.error ?? (tile ? undefined : 'Reading the night…')}
  overlay={(painter, scales) => drawNights(painter, scales, focus.outline?.timeStretches ?? [])}
  onviewport={report}
  onpick={({ x, y }) => selection.set({ frequency: x, timeJd: y })}
  onstep={([right, down]) => focus.step(down, right)}
/>
