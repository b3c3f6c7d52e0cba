<!-- @component The amplitude and phase of one antenna's gains. -->
<script lang="ts">
  import type waterfallView from '../../../main/workbench/views/gain-waterfall.view.ts';
  import { frequency } from '../../notation/quantities.ts';
  import { formatUtc } from '../../notation/times.ts';
  import { AMPLITUDE_SCALE, colourScaleOf } from '../../pictures/waterfall/colours.ts';
  import { MOST_CELLS } from '../../pictures/waterfall/scene.svelte.ts';
  import { tileOf } from '../../pictures/waterfall/tiles.ts';
  import { timeAxisOf } from '../../pictures/waterfall/time-axis.ts';
  import { cellAt, cellRows, type Tile } from '../../plots/cells.ts';
  import Heatmap from '../../plots/Heatmap.svelte';
  import type { Pointer, Viewport } from '../../plots/plot.ts';
  import { zoomIn } from '../../plots/saved-zoom.ts';
  import type { Zoom } from '../../plots/scales.ts';
  import { axisTitle, utcAxis } from '../../plots/ticks.ts';
  import { selection } from '../../state/selection.svelte.ts';
  import { ViewResult } from '../../state/view-result.svelte.ts';
  import type { GainFocus } from './gain-focus.svelte.ts';
  import { formatPart, PARTS } from './parts.ts';
  import { type Part, settings } from './settings.ts';

  const { gains }: { gains: GainFocus } = $props();

  const zoom = zoomIn<Zoom>(settings, {}, () => gains.outline?.timeRange);
  const timeAxis = $derived(
    gains.outline ? timeAxisOf(gains.outline, 'utc', false) : utcAxis([2451545, 2451546]),
  );
  let viewport = $state.raw<Viewport>();

  const waterfall = new ViewResult<typeof waterfallView>('gain-waterfall', () => {
    const { choice, antenna, antennas } = gains;
    if (!choice || !viewport || antenna === undefined || !antennas.includes(antenna))
      return undefined;
    const [width, height] = [viewport.width, viewport.height].map((pixels) =>
      Math.min(pixels, MOST_CELLS),
    );
    const frame = {
      acrossRange: viewport.x,
      timeRange: viewport.y,
      width,
      height,
      quantities: PARTS,
    };
    return { ...choice, antenna, frame };
  });

  function readout(tile: Tile | undefined, part: Part, pointer: Pointer): string | undefined {
    const cell = tile ? cellAt(tile, pointer) : -1;
    if (!tile || cell < 0) return undefined;
    return [
      `antenna ${gains.antenna}`,
      `${formatUtc(pointer.y)} UTC`,
      frequency.format(Number(pointer.x.toPrecision(6))),
      formatPart(part, tile.flags[cell] ? NaN : tile.values[cell]),
    ].join(' · ');
  }

  function step([, down]: number[]): void {
    selection.set({ timeJd: gains.outline?.timeJd[gains.timeIndex + down] ?? gains.timeJd });
  }
</script>

{#each PARTS as part (part)}
  {@const tile = tileOf(waterfall.value, part)}
  {@const colour = colourScaleOf(part, tile, { ...AMPLITUDE_SCALE, log: false }, undefined)}
  <Heatmap
    title="Gain {part}"
    detail="antenna {gains.antenna ?? ''}, {gains.jones ?? ''}"
    x={gains.frequencyAxis}
    y={{ ...timeAxis, reversed: true }}
    {colour}
    {tile}
    table={() => ({
      columns: ['From (JD)', 'To (JD)', 'From (Hz)', 'To (Hz)', axisTitle(colour), 'Flagged'],
      rows: tile ? cellRows(tile) : [],
    })}
    readout={(pointer) => readout(tile, part, pointer)}
    bind:zoom={zoom.value}
    cursor={{ y: gains.timeJd }}
    busy={gains.isBusy || waterfall.isBusy}
    message={gains.error ?? waterfall.error ?? (gains.outline ? undefined : 'Reading…')}
    onviewport={part === 'amplitude' ? (seen) => (viewport = seen) : undefined}
    onpick={({ x, y }) => selection.set({ frequency: x, timeJd: y })}
    onstep={step}
  />
{/each}
