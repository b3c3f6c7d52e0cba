<script lang="ts">
  import type { Snippet } from 'svelte';
  import type { Quantity } from '../../../main/workbench/views/waterfalls/reduction.ts';
  import { wavelengthAt } from '../../notation/quantities.ts';
  import { cellRows, type Mask } from '../../plots/cells.ts';
  import type { Table } from '../../plots/csv.ts';
  import type { ColourScale } from '../../plots/frame.ts';
  import Heatmap from '../../plots/Heatmap.svelte';
  import type { Painter } from '../../plots/painter.ts';
  import type { PlotProps } from '../../plots/plot.ts';
  import type { Scales, Zoom } from '../../plots/scales.ts';
  import { axisTitle } from '../../plots/ticks.ts';
  import { baselineVector } from '../../state/baselines.ts';
  import {
    AMPLITUDE_SCALE,
    type AmplitudeScale,
    colourScaleOf,
    QUANTITY_NAMES,
  } from './colours.ts';
  import type { WaterfallScene } from './scene.svelte.ts';
  import { tileOf } from './tiles.ts';
  import { drawNights } from './time-axis.ts';

  interface Props extends Pick<PlotProps, 'onbox'> {
    scene: WaterfallScene;
    /** One that the scene fetches. */
    quantity: Quantity;
    /** By default, the quantity's name. */
    title?: string;
    /** By default, the baseline's. */
    caption?: string;
    scale?: AmplitudeScale;
    /** Another plot's colours, in place of its own. */
    colours?: ColourScale;
    zoom?: Zoom;
    /** Only one of the plots that share a scene says what is in view. */
    follows?: boolean;
    /** Tinted in place of the scene's highlighted layers. */
    mask?: Mask;
    overlay?: PlotProps['draw'];
    actions?: Snippet;
  }

  let { scene, quantity, zoom = $bindable({}), ...plot }: Props = $props();

  const { focus } = $derived(scene);
  const tile = $derived(tileOf(scene.tile.value, quantity));
  const colour = $derived(
    plot.colours ?? colourScaleOf(quantity, tile, plot.scale ?? AMPLITUDE_SCALE, scene.unit),
  );
  const highlighted = $derived(scene.tile.value?.highlighted);

  const remark = $derived.by(() => {
    if (!tile || quantity === 'flags' || quantity === 'phase') return undefined;
    if (tile.values.some((value) => value)) return undefined;
    if (tile.values.includes(0)) return 'all zero';
    return tile.flags.includes(1) ? 'all flagged' : undefined;
  });

  /** No source in the sky is delayed by more than the baseline's length. */
  function drawHorizon(painter: Painter, { x, box }: Scales): void {
    if (!focus.outline || !scene.baseline) return;
    const seconds = Math.hypot(...baselineVector(focus.outline, scene.baseline)) / wavelengthAt(1);
    for (const at of [x.toPixel(-seconds), x.toPixel(seconds)]) {
      painter.path([at, box.top, at, box.top + box.height], { stroke: 'white', dash: [2, 3] });
    }
  }

  function overlay(painter: Painter, scales: Scales): void {
    if (scene.isDelay) drawHorizon(painter, scales);
    drawNights(painter, scales, focus.outline?.timeStretches ?? []);
    plot.overlay?.(painter, scales);
  }

  function table(): Table {
    const unit = scene.isDelay ? 's' : 'Hz';
    const edges = ['From (JD)', 'To (JD)', `From (${unit})`, `To (${unit})`];
    return { columns: [...edges, axisTitle(colour), 'Flagged'], rows: tile ? cellRows(tile) : [] };
  }
</script>

<Heatmap
  title={plot.title ?? QUANTITY_NAMES[quantity]}
  detail={[plot.caption ?? scene.caption, remark].filter(Boolean).join(', ')}
  x={scene.acrossAxis}
  y={{ ...scene.timeAxis, reversed: true }}
  {colour}
  {tile}
  {table}
  {overlay}
  mask={plot.mask ?? (tile && highlighted && { ...tile, flags: highlighted })}
  actions={plot.actions}
  bind:zoom
  cursor={{ x: scene.across, y: focus.timeJd }}
  busy={focus.isBusy || scene.tile.isBusy}
  message={focus.error ?? scene.tile.error ?? (focus.outline ? undefined : 'Reading…')}
  readout={() => scene.readout}
  onviewport={plot.follows ? undefined : (viewport) => (scene.viewport = viewport)}
  onhover={(pointer) => (scene.pointer = pointer)}
  onpick={({ x, y }) => scene.pick(x, y)}
  onstep={([right, down]) => scene.step(down, right)}
  onbox={plot.onbox}
/>
