<!-- @component One night of a baseline, less the mean that it went into. -->
<script lang="ts">
  import type residualView from '../../../main/workbench/views/lst-residual.view.ts';
  import { optionsOf } from '../../controls/options.ts';
  import Select from '../../controls/Select.svelte';
  import { formatHours, TURN } from '../../notation/angles.ts';
  import { significant } from '../../notation/numbers.ts';
  import { SIDEREAL_DAY } from '../../notation/times.ts';
  import {
    AMPLITUDE_SCALE,
    colourScaleOf,
    QUANTITY_NAMES,
  } from '../../pictures/waterfall/colours.ts';
  import { MOST_CELLS, WaterfallScene } from '../../pictures/waterfall/scene.svelte.ts';
  import { tileOf } from '../../pictures/waterfall/tiles.ts';
  import { cellAt, cellRows } from '../../plots/cells.ts';
  import type { Table } from '../../plots/csv.ts';
  import Heatmap from '../../plots/Heatmap.svelte';
  import type { Pointer, Viewport } from '../../plots/plot.ts';
  import { zoomIn } from '../../plots/saved-zoom.ts';
  import type { Zoom } from '../../plots/scales.ts';
  import { axisTitle } from '../../plots/ticks.ts';
  import type { Focus } from '../../state/focus.svelte.ts';
  import { ViewResult } from '../../state/view-result.svelte.ts';
  import { binnedTrack, type ShownRun } from './runs.svelte.ts';
  import { settings } from './settings.ts';

  const { focus, shown }: { focus: Focus; shown: ShownRun } = $props();

  const PARTS = (['real', 'imaginary', 'amplitude'] as const).map((value) => ({
    value,
    label: QUANTITY_NAMES[value],
  }));

  // svelte-ignore state_referenced_locally (the workspace keeps its focus)
  const scene = new WaterfallScene(focus, () => ({ clock: 'lst', closesGaps: false }));
  const zoom = zoomIn<Zoom>(settings, {}, () => focus.outline?.timeRange);
  const part = $derived(settings.value.residual);
  let viewport = $state.raw<Viewport>();

  const residual = new ViewResult<typeof residualView>('lst-residual', () => {
    const { binned, night } = shown;
    const run = binned && binnedTrack(binned, focus);
    if (!run || !viewport || night === undefined) return undefined;
    const group = binned.result.nights.find((each) => each.night === night)?.group ?? 1;
    const frame = {
      acrossRange: viewport.x,
      timeRange: viewport.y,
      width: Math.min(viewport.width, MOST_CELLS),
      height: Math.min(viewport.height, MOST_CELLS),
      quantities: [part],
    };
    return { run, night, binned: binned.groups[group - 1].output, frame };
  });

  const tile = $derived(tileOf(residual.value, part));
  const colour = $derived(colourScaleOf(part, tile, AMPLITUDE_SCALE, scene.unit));

  function readout(pointer: Pointer): string | undefined {
    const cell = tile ? cellAt(tile, pointer) : -1;
    if (!tile || cell < 0 || !focus.outline) return undefined;
    const { startLst, timeJd } = focus.outline;
    const value = [significant(tile.values[cell], 5), scene.unit].filter(Boolean).join(' ');
    return [
      `LST ${formatHours(startLst + (TURN * (pointer.y - timeJd[0])) / SIDEREAL_DAY, 0)}`,
      scene.formatAcross(pointer.x),
      tile.flags[cell] ? 'no unflagged sample on this night' : `residual ${value}`,
    ].join(' · ');
  }

  const table = (): Table => ({
    columns: ['From (JD)', 'To (JD)', 'From (Hz)', 'To (Hz)', axisTitle(colour), 'Flagged'],
    rows: tile ? cellRows(tile) : [],
  });
</script>

<Heatmap
  title="Residual"
  detail="night {shown.night} − mean, {scene.caption ?? ''}"
  x={scene.frequencyAxis}
  y={{ ...scene.timeAxis, reversed: true }}
  {colour}
  {tile}
  {table}
  {readout}
  bind:zoom={zoom.value}
  busy={focus.isBusy || residual.isBusy}
  message={focus.error ?? residual.error ?? (focus.outline ? undefined : 'Reading…')}
  onviewport={(seen) => (viewport = seen)}
>
  {#snippet actions()}
    <Select
      label="Night"
      compact
      value={shown.night}
      options={optionsOf(shown.binned?.result.nights.map(({ night }) => night) ?? [])}
      onchange={(night) => settings.set({ night })}
    />
    <Select {...settings.control('Part of the residual', 'residual')} compact options={PARTS} />
  {/snippet}
</Heatmap>
