<!-- @component Power against k⊥ and k∥. A click chooses a group. -->
<script lang="ts">
  import type wedgeView from '../../../main/workbench/views/spectrum-wedge.view.ts';
  import { significant } from '../../notation/numbers.ts';
  import { cellAt } from '../../plots/cells.ts';
  import Heatmap from '../../plots/Heatmap.svelte';
  import type { Painter } from '../../plots/painter.ts';
  import type { Pointer } from '../../plots/plot.ts';
  import { type Scales, toPixels } from '../../plots/scales.ts';
  import { ViewResult } from '../../state/view-result.svelte.ts';
  import { drawHorizon, ends, formatPower, powerColours, powerTile, steps } from './pictures.ts';
  import type { SpectrumChoice } from './pictures.ts';
  import { settings } from './settings.ts';

  interface Props {
    choice: SpectrumChoice | undefined;
    unit: string;
    kUnit: string;
  }

  const { choice, unit, kUnit }: Props = $props();

  const wedge = new ViewResult<typeof wedgeView>('spectrum-wedge', () => choice);
  const columns = $derived(wedge.value?.kPerpendicular ?? []);
  const tile = $derived.by(() => {
    if (!wedge.value) return undefined;
    const { kStep, power } = wedge.value;
    const last = columns[columns.length - 1];
    const margin = Math.min(columns[0], (last - columns[0]) / (columns.length - 1) || last) / 2;
    const between = columns.slice(1).map((k, previous) => (k + columns[previous]) / 2);
    const xEdges = Float64Array.from([columns[0] - margin, ...between, last + margin]);
    return powerTile(xEdges, steps(-kStep / 2, kStep, power.length / columns.length + 1), power);
  });

  function overlay(painter: Painter, scales: Scales): void {
    if (!wedge.value) return;
    const [xs, slope] = [ends(tile?.xEdges), wedge.value.horizonSlope];
    const line = toPixels(scales, xs, [slope * xs[0], slope * xs[1]]);
    drawHorizon(painter, line);
    painter.text('horizon', line[2] - 6, line[3] - 10, { align: 'end', halo: true });
  }

  const placeOf = (cell: number): number[] => [
    columns[cell % columns.length],
    Math.floor(cell / columns.length) * (wedge.value?.kStep ?? NaN),
  ];

  function readout(pointer: Pointer): string | undefined {
    const cell = tile ? cellAt(tile, pointer) : -1;
    if (!wedge.value || cell < 0) return undefined;
    const [across, along] = placeOf(cell).map((k) => significant(k));
    return `k⊥ ${across}, k∥ ${along} ${kUnit} · ${formatPower(wedge.value.power[cell], unit)}`;
  }

  function onpick(pointer: Pointer): void {
    const cell = tile ? cellAt(tile, pointer) : -1;
    if (wedge.value && cell >= 0)
      settings.set({ group: wedge.value.groups[cell % columns.length] });
  }
</script>

<Heatmap
  title="Wedge"
  detail={columns.length === 1 ? 'of one baseline length' : undefined}
  {tile}
  x={{ label: 'k⊥', unit: kUnit, range: ends(tile?.xEdges) }}
  y={{ label: 'k∥', unit: kUnit, range: [0, ends(tile?.yEdges)[1]] }}
  colour={powerColours(tile, unit)}
  {overlay}
  {readout}
  {onpick}
  table={() => ({
    columns: [`k⊥ (${kUnit})`, `k∥ (${kUnit})`, `P (${unit})`],
    rows: Array.from(wedge.value?.power ?? [], (power, cell) => [...placeOf(cell), power]),
  })}
  busy={wedge.isBusy}
  message={wedge.error}
/>
