<!-- @component Each baseline of a group times each other, at one delay. -->
<script lang="ts">
  import type groupView from '../../../main/workbench/views/spectrum-group.view.ts';
  import { significant } from '../../notation/numbers.ts';
  import { cellAt } from '../../plots/cells.ts';
  import Heatmap from '../../plots/Heatmap.svelte';
  import type { Pointer } from '../../plots/plot.ts';
  import type { Axis } from '../../plots/scales.ts';
  import { wholeTicks } from '../../plots/ticks.ts';
  import type { ViewResult } from '../../state/view-result.svelte.ts';
  import { ends, formatPower, powerColours, powerTile, steps } from './pictures.ts';

  const { pictures, unit }: { pictures: ViewResult<typeof groupView>; unit: string } = $props();

  const names = $derived(pictures.value?.baselines ?? []);
  const edges = $derived(steps(-0.5, 1, Math.max(1, names.length) + 1));
  const tile = $derived(pictures.value && powerTile(edges, edges, pictures.value.matrix));
  const x: Axis = $derived({
    label: 'Baseline',
    range: ends(edges),
    ticks: (range, count) =>
      wholeTicks(range, count)
        .filter(({ value }) => value >= 0 && value < names.length)
        .map(({ value }) => ({ value, label: names[value] })),
  });

  const pairOf = (cell: number): string[] => [
    names[Math.floor(cell / names.length)],
    names[cell % names.length],
  ];

  function readout(pointer: Pointer): string | undefined {
    const cell = tile ? cellAt(tile, pointer) : -1;
    if (!tile || cell < 0) return undefined;
    return `${pairOf(cell).join(' × ')} · ${formatPower(tile.values[cell], unit)}`;
  }
</script>

<Heatmap
  title="Correlation matrix"
  detail={pictures.value && `at ${significant(1e9 * pictures.value.matrixDelay)} ns`}
  {tile}
  {x}
  y={{ ...x, reversed: true }}
  colour={powerColours(tile, unit)}
  {readout}
  table={() => ({
    columns: ['First baseline', 'Second baseline', `|P| (${unit})`],
    rows: Array.from(tile?.values ?? [], (power, cell) => [...pairOf(cell), power]),
  })}
  busy={pictures.isBusy}
  message={pictures.error}
/>
