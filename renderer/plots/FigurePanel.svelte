<!-- @component A panel that holds one painted picture, with its gestures and exports. -->
<script lang="ts">
  import Download from '@lucide/svelte/icons/download';
  import Scan from '@lucide/svelte/icons/scan';
  import { devicePixelRatio } from 'svelte/reactivity/window';
  import Button from '../controls/Button.svelte';
  import Menu from '../controls/Menu.svelte';
  import Panel from '../controls/Panel.svelte';
  import { attempt } from '../state/notices.svelte.ts';
  import { theme } from '../state/theme.svelte.ts';
  import { blankCanvas } from './canvas.ts';
  import { canvasPainter } from './canvas-painter.ts';
  import { exportCsv, exportPng, exportSvg, type Figure } from './export.ts';
  import { type Gestures, plotGestures } from './gestures.ts';
  import type { FigureProps } from './plot.ts';

  interface Props extends FigureProps, Pick<Figure, 'width' | 'height' | 'paint'> {
    gestures: Gestures;
    /** Tells a screen reader what the keyboard does. */
    keys: string;
    /** Whether there is a zoom or turn to reset. */
    isMoved: boolean;
  }

  let { width = $bindable(), height = $bindable(), paint, gestures, ...panel }: Props = $props();

  let canvas = $state<HTMLCanvasElement>();

  const title = $derived([panel.title, panel.detail].filter(Boolean).join(', '));

  const exports = [
    { label: 'Picture as PNG', run: () => exportPng({ title, width, height, paint }) },
    { label: 'Drawing as SVG', run: () => exportSvg({ title, width, height, paint }) },
    {
      label: 'Numbers as CSV',
      run: () => attempt(async () => exportCsv(title, await panel.table())),
    },
  ];

  $effect(() => {
    if (!canvas || width === 0) return;
    const ratio = devicePixelRatio.current ?? 1;
    const context = blankCanvas(width * ratio, height * ratio, canvas);
    if (!panel.message) paint(canvasPainter(context, theme.palette, ratio), 0);
  });
</script>

<Panel title={panel.title} detail={panel.detail} busy={panel.busy} message={panel.message}>
  {#snippet actions()}
    {@render panel.actions?.()}
    {#if panel.isMoved}
      <Button label="Reset the view" icon={Scan} look="icon" onclick={gestures.reset} />
    {/if}
    {#if !panel.message}
      <Menu label="Export {panel.title}" icon={Download} items={exports} />
    {/if}
  {/snippet}
  <canvas
    bind:this={canvas}
    bind:clientWidth={width}
    bind:clientHeight={height}
    tabindex={panel.message ? -1 : 0}
    aria-label="{title}. {panel.keys}"
    {@attach plotGestures(gestures)}
  ></canvas>
</Panel>

<style>
  canvas {
    position: absolute;
    width: 100%;
    height: 100%;
    border-radius: var(--radius);
    outline-offset: -2px;
    cursor: crosshair;
    touch-action: none;
  }
</style>
