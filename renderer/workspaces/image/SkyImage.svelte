<!-- @component The image on the sky, with what lies over it. -->
<script lang="ts">
  import { devicePixelRatio } from 'svelte/reactivity/window';
  import type pixelView from '../../../main/workbench/views/image-pixel.view.ts';
  import type tileView from '../../../main/workbench/views/image-tile.view.ts';
  import type { PixelBox } from '../../../main/workbench/views/images/planes.ts';
  import Button from '../../controls/Button.svelte';
  import { formatDeclination, formatHours } from '../../notation/angles.ts';
  import { significant } from '../../notation/numbers.ts';
  import { frequency } from '../../notation/quantities.ts';
  import { cellRows } from '../../plots/cells.ts';
  import Heatmap from '../../plots/Heatmap.svelte';
  import type { Painter } from '../../plots/painter.ts';
  import type { Viewport } from '../../plots/plot.ts';
  import type { Axis, Scales } from '../../plots/scales.ts';
  import { ViewResult } from '../../state/view-result.svelte.ts';
  import {
    drawBeam,
    drawCatalogue,
    drawFound,
    drawGrid,
    drawRegion,
    gridTicks,
  } from './overlays.ts';
  import type { ImageScene } from './scene.svelte.ts';
  import { settings } from './settings.ts';
  import { stretchedTicks } from './stretch.ts';

  const { scene }: { scene: ImageScene } = $props();
  const { header, plane, warp } = $derived(scene);

  let viewport = $state.raw<Viewport>();
  let hovered = $state.raw<{ column: number; row: number }>();
  let isMarking = $state(false);

  const tiles = new ViewResult<typeof tileView>('image-tile', () => {
    if (!plane || !header || !viewport || viewport.width < 2 || viewport.height < 2)
      return undefined;
    const { x, y, width, height } = viewport;
    const countOf = (pixels: number, spacing: number): number =>
      Math.max(2, Math.round(pixels / spacing / (devicePixelRatio.current ?? 1)));
    return {
      plane,
      viewport,
      corner: [x[Number(header.flipsColumns)], y[Number(header.flipsRows)]],
      lineCounts: [countOf(width, 60), countOf(height, 55)],
    };
  });
  const pixel = new ViewResult<typeof pixelView>(
    'image-pixel',
    () => plane && hovered && { plane, ...hovered },
  );

  const raw = $derived(
    tiles.value && { ...tiles.value, flags: new Uint8Array(tiles.value.values.length) },
  );
  const tile = $derived(raw && { ...raw, values: raw.values.map(warp.toPlace) });
  const grid = $derived(raw?.grid ?? []);
  const whole: PixelBox = $derived({
    x: [-0.5, (header?.width ?? 1) - 0.5],
    y: [-0.5, (header?.height ?? 1) - 0.5],
  });
  const label = $derived(
    scene.family?.members.find(({ file }) => file.paths[0] === raw?.path)?.label,
  );
  const hertz = $derived(header?.frequencies[scene.index.channel]);

  const x: Axis = $derived({
    label: 'Right ascension (ICRS)',
    range: whole.x,
    reversed: header?.flipsColumns,
    ticks: (range) => gridTicks(grid, 0, range),
  });
  const y: Axis = $derived({
    label: 'Declination',
    range: whole.y,
    reversed: header?.flipsRows,
    margin: 104,
    ticks: (range) => gridTicks(grid, 1, range),
  });

  function overlay(painter: Painter, scales: Scales): void {
    const [beam, { region }] = [scene.whole.value?.beamInPixels, scene.framing];
    if (settings.value.showsGrid) drawGrid(painter, scales, grid);
    drawFound(painter, scales, scene.found.value?.sources ?? []);
    drawCatalogue(painter, scales, scene.catalogue.value ?? []);
    if (beam) drawBeam(painter, scales, beam, whole);
    if (region) drawRegion(painter, scales, region);
  }

  function readout(): string | undefined {
    if (!pixel.value) return undefined;
    const { column, row, value, ra, dec } = pixel.value;
    const place = Number.isFinite(dec)
      ? `${formatHours(ra, 3)} ${formatDeclination(dec, 2)}`
      : 'Off the sky';
    const held = Number.isNaN(value) ? 'blank' : `${significant(value, 6)} ${header?.unit ?? ''}`;
    return `${place} · pixel ${column}, ${row} · ${held}`;
  }

  function mark(region: PixelBox): void {
    scene.frame({ region });
    isMarking = false;
  }
</script>

<Heatmap
  title="Sky image"
  detail={[
    label,
    hertz && frequency.format(hertz, 5),
    header?.polarizations[scene.index.polarization],
  ]
    .filter(Boolean)
    .join(' · ')}
  {x}
  {y}
  {tile}
  {overlay}
  {readout}
  equalAspect
  isSquare={header?.width === header?.height}
  confine={false}
  colour={{
    label: scene.isIndexMap ? 'Spectral index' : 'Brightness',
    unit: header?.unit,
    map: scene.isIndexMap ? 'viridis' : settings.value.map,
    range: [0, 1],
    ticks: (_, count) => stretchedTicks(warp, count),
  }}
  bind:zoom={() => scene.framing.zoom ?? {}, (zoom) => scene.frame({ zoom })}
  onviewport={(next) => (viewport = next)}
  onhover={(at) => (hovered = at && { column: Math.round(at.x), row: Math.round(at.y) })}
  onbox={isMarking ? mark : undefined}
  table={() => ({
    columns: ['Row from', 'Row to', 'Column from', 'Column to', header?.unit || 'Value'],
    rows: raw ? Array.from(cellRows(raw), (row) => row.slice(0, -1)) : [],
  })}
  busy={scene.headerResult.isBusy || (!scene.isBlinking && tiles.isBusy) || scene.whole.isBusy}
  message={scene.headerResult.error ??
    tiles.error ??
    (scene.whole.value?.count === 0 ? 'Every pixel of this plane is blank.' : undefined)}
>
  {#snippet actions()}
    {#if scene.framing.region}
      <Button
        label="Clear the region"
        look="link"
        onclick={() => scene.frame({ region: undefined })}
      />
    {/if}
    <Button
      label={isMarking ? 'Drag a box…' : 'Mark a region'}
      look="link"
      aria-pressed={isMarking}
      onclick={() => (isMarking = !isMarking)}
    />
  {/snippet}
</Heatmap>
