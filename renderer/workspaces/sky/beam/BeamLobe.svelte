<script lang="ts">
  import { onDestroy } from 'svelte';
  import type { BeamPicture } from '../../../../main/workbench/views/beam-pattern.view.ts';
  import { DEGREE, TURN } from '../../../notation/angles.ts';
  import {
    type Bounds,
    type Camera,
    HOME,
    orbited,
    panned,
    type Projection,
    projectionOf,
  } from '../../../pictures/array/camera.ts';
  import { LobeRenderer } from '../../../pictures/sky/lobe.ts';
  import { raDecOf, sweep } from '../../../pictures/sky/projections.ts';
  import { BEAM_FLOOR_DB } from '../../../pictures/sky/rasters.ts';
  import type { Table } from '../../../plots/csv.ts';
  import FigurePanel from '../../../plots/FigurePanel.svelte';
  import type { Gestures } from '../../../plots/gestures.ts';
  import { NEEDS_WEBGL } from '../../../plots/heatmap-shader.ts';
  import type { Painter } from '../../../plots/painter.ts';
  import { savedZoom } from '../../../plots/saved-zoom.ts';

  const { lobe, busy, message }: { lobe?: BeamPicture['lobe']; busy: boolean; message?: string } =
    $props();

  const START: Camera = { ...HOME, tilt: 22 * DEGREE };
  const BOUNDS: Bounds = { middle: [0, 0, 0.36], size: [2, 1.36], radius: 1 };
  const GROUND = 0.8;

  let width = $state(0);
  let height = $state(0);
  const renderer = LobeRenderer.create();
  onDestroy(() => renderer?.dispose());

  const camera = savedZoom('lobe-camera', START, () => 'lobe');
  const viewAt = (top: number): Projection =>
    projectionOf(camera.value, BOUNDS, { left: 0, top, width, height });

  function paint(painter: Painter, top: number): void {
    const view = viewAt(top);
    const { axis: stroke, muted: colour } = painter.palette;
    const onGround = (azimuth: number, radius: number): number[] =>
      view.toPixel([radius * Math.sin(azimuth), radius * Math.cos(azimuth), 0]);
    painter.clipped(view.box, () => {
      painter.path(sweep(0, TURN, (azimuth) => onGround(azimuth, GROUND)).flat(), { stroke });
      ['N', 'E', 'S', 'W'].forEach((name, quarter) => {
        const azimuth = (quarter * TURN) / 4;
        painter.path([...onGround(0, 0), ...onGround(azimuth, GROUND)], { stroke, opacity: 0.4 });
        const [x, y] = onGround(azimuth, 1.12 * GROUND);
        painter.text(name, x, y, { colour });
      });
      if (lobe) renderer?.draw(painter, view, lobe);
    });
  }

  function table(): Table {
    const rows = Array.from(lobe?.power ?? [], (power, at) => {
      const [east, north, up] = lobe?.directions.subarray(3 * at, 3 * at + 3) ?? [];
      const { ra: azimuth, dec: elevation } = raDecOf([north, east, up]);
      return [azimuth / DEGREE, elevation / DEGREE, power];
    });
    return { columns: ['Azimuth (deg)', 'Elevation (deg)', 'Power'], rows };
  }

  const gestures: Gestures = {
    hover: () => undefined,
    click: () => undefined,
    step: () => undefined,
    reset: () => (camera.value = START),
    move(factor, about, shift, pans) {
      const isTurn = factor === 1 && !pans;
      camera.value = isTurn
        ? orbited(camera.value, shift)
        : panned(camera.value, viewAt(0), factor, about, shift);
    },
  };
</script>

<FigurePanel
  title="Lobe"
  detail="radius from −{-BEAM_FLOOR_DB} dB to 0 dB"
  bind:width
  bind:height
  {paint}
  {table}
  {gestures}
  keys="Arrows turn, plus and minus zoom, zero resets."
  isMoved={JSON.stringify(camera.value) !== JSON.stringify(START)}
  {busy}
  message={renderer ? message : NEEDS_WEBGL}
/>
