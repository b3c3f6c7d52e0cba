<!-- @component A group's mean product against delay and time, with the horizon. -->
<script lang="ts">
  import type groupView from '../../../main/workbench/views/spectrum-group.view.ts';
  import { formatHours, TURN } from '../../notation/angles.ts';
  import { significant } from '../../notation/numbers.ts';
  import { cellAt } from '../../plots/cells.ts';
  import Heatmap from '../../plots/Heatmap.svelte';
  import type { Painter } from '../../plots/painter.ts';
  import type { Pointer } from '../../plots/plot.ts';
  import { type Axis, type Scales, toPixels } from '../../plots/scales.ts';
  import { wholeTicks } from '../../plots/ticks.ts';
  import type { ViewResult } from '../../state/view-result.svelte.ts';
  import { drawHorizon, ends, formatPower, powerColours, powerTile, steps } from './pictures.ts';

  const { pictures, unit }: { pictures: ViewResult<typeof groupView>; unit: string } = $props();

  const lst = $derived(pictures.value?.lst ?? []);
  const delays = $derived(pictures.value?.delays ?? []);
  const tile = $derived.by(() => {
    if (!pictures.value) return undefined;
    const step = delays[1] - delays[0];
    const xEdges = steps(delays[0] - step / 2, step, delays.length + 1);
    return powerTile(xEdges, steps(-0.5, 1, lst.length + 1), pictures.value.waterfall);
  });
  const y: Axis = $derived({
    label: 'LST (h)',
    range: ends(tile?.yEdges),
    reversed: true,
    ticks: (range, count) =>
      wholeTicks(range, count)
        .filter(({ value }) => value >= 0 && value < lst.length)
        .map(({ value }) => ({ value, label: ((24 * lst[value]) / TURN).toFixed(3) })),
  });

  function overlay(painter: Painter, scales: Scales): void {
    const horizon = pictures.value?.horizon ?? NaN;
    for (const delay of [-horizon, horizon])
      drawHorizon(painter, toPixels(scales, [delay, delay], y.range));
  }

  const placeOf = (cell: number): [number, number] => [
    lst[Math.floor(cell / delays.length)],
    1e9 * delays[cell % delays.length],
  ];

  function readout(pointer: Pointer): string | undefined {
    const cell = tile ? cellAt(tile, pointer) : -1;
    if (!pictures.value || cell < 0) return undefined;
    const [[angle, delay], power] = [placeOf(cell), pictures.value.waterfall[cell]];
    return `LST ${formatHours(angle, 0)} · ${significant(delay)} ns · ${formatPower(power, unit)}`;
  }
</script>

<Heatmap
  title="Power waterfall"
  {tile}
  x={{ label: 'Delay', unit: 'ns', unitSize: 1e-9, range: ends(tile?.xEdges) }}
  {y}
  colour={powerColours(tile, unit)}
  {overlay}
  {readout}
  table={() => ({
    columns: ['LST (h)', 'Delay (ns)', `P (${unit})`],
    rows: Array.from(pictures.value?.waterfall ?? [], (power, cell) => {
      const [angle, delay] = placeOf(cell);
      return [(24 * angle) / TURN, delay, power];
    }),
  })}
  busy={pictures.isBusy}
  message={pictures.error}
/>
