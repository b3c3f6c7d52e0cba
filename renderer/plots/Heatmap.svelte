<!-- @component Colours a tile in the shader. Fetch a new tile from `onviewport`. -->
<script lang="ts">
  import { onDestroy } from 'svelte';
  import type { Mask, Tile } from './cells.ts';
  import { type ColourScale, drawCursor } from './frame.ts';
  import { createHeatmapShader, NEEDS_WEBGL } from './heatmap-shader.ts';
  import { drawMask } from './mask.ts';
  import type { Painter } from './painter.ts';
  import Plot from './Plot.svelte';
  import type { PlotProps } from './plot.ts';
  import type { Scales } from './scales.ts';

  interface Props extends Omit<PlotProps, 'draw'> {
    tile: Tile | undefined;
    colour: ColourScale;
    cursor?: { x?: number; y?: number };
    mask?: Mask;
    /** Draws over the tile. */
    overlay?: PlotProps['draw'];
  }

  let {
    zoom = $bindable({}),
    tile,
    cursor = {},
    mask,
    overlay,
    message,
    ...plot
  }: Props = $props();

  let shader = $state.raw(createHeatmapShader(renew));
  onDestroy(() => shader?.dispose());

  function renew(): void {
    shader = createHeatmapShader(renew);
  }

  const hasFlags = $derived(tile?.flags.some(Boolean) || tile?.partlyFlagged?.includes(1));

  function draw(painter: Painter, scales: Scales): void {
    if (tile) shader?.draw(painter, scales, tile, plot.colour);
    if (mask) drawMask(painter, scales, mask);
    overlay?.(painter, scales);
    drawCursor(painter, scales, cursor);
  }
</script>

<Plot confine {...plot} bind:zoom {draw} {hasFlags} message={shader ? message : NEEDS_WEBGL} />
