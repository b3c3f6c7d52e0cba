<!-- @component A statistic of every baseline, by its two antennas. Picking a cell selects it. -->
<script lang="ts">
  import type matrixView from '../../../../main/workbench/views/antenna-matrix.view.ts';
  import type { Sweep } from '../../../../main/workbench/views/sweeps/sweep.ts';
  import { counted, significant } from '../../../notation/numbers.ts';
  import { unitOf } from '../../../pictures/waterfall/colours.ts';
  import { cellAt, cellRows } from '../../../plots/cells.ts';
  import type { Table } from '../../../plots/csv.ts';
  import Heatmap from '../../../plots/Heatmap.svelte';
  import { corners, type Painter } from '../../../plots/painter.ts';
  import type { Pointer } from '../../../plots/plot.ts';
  import type { Axis, Scales, Zoom } from '../../../plots/scales.ts';
  import { axisTitle } from '../../../plots/ticks.ts';
  import { indexOfBaseline } from '../../../state/baselines.ts';
  import type { Focus } from '../../../state/focus.svelte.ts';
  import { selection } from '../../../state/selection.svelte.ts';
  import { addSums, SweepResult } from '../sweep-result.svelte.ts';
  import { settings } from './settings.ts';
  import { matrixColours, matrixTile, STATISTICS } from './statistics.ts';

  interface Props {
    focus: Focus;
    sweep: Sweep | undefined;
    caption: string;
    zoom: Zoom;
  }

  let { focus, sweep, caption, zoom = $bindable() }: Props = $props();

  const { outline, polarization } = $derived(focus);
  const { statistic } = $derived(settings.value);
  const numbers = $derived(
    outline?.antennas.filter(({ hasData }) => hasData).map(({ number }) => number) ?? [],
  );
  const sums = new SweepResult<typeof matrixView>(
    'antenna-matrix',
    () => sweep && polarization && { ...sweep, polarization, numbers },
    addSums,
  );
  const total = $derived(
    sums.value?.asked.numbers.join() === numbers.join() ? sums.value.total : undefined,
  );
  const tile = $derived(total && matrixTile(total, statistic));
  const colour = $derived(matrixColours(tile, statistic, settings.value, unitOf(outline)));
  const [row, column] = $derived(
    focus.baseline?.map((number) => numbers.indexOf(number)) ?? [0, 0],
  );

  const axis: Omit<Axis, 'label'> = $derived({
    range: [-0.5, Math.max(1, numbers.length) - 0.5],
    ticks([low, high], count) {
      const stride = Math.ceil((Math.min(high, numbers.length) - Math.max(low, 0)) / (2.5 * count));
      return numbers
        .map((number, value) => ({ value, label: String(number) }))
        .filter(({ value }) => value % stride === 0 && value >= low && value <= high);
    },
  });

  function select(down: number, across: number): void {
    const [first, second] = [numbers[Math.round(down)], numbers[Math.round(across)]];
    if (outline && indexOfBaseline(outline, [first, second]) >= 0)
      selection.set({ baseline: [first, second] });
  }

  /** Passes over pairs that have no data. */
  function step([right, down]: number[]): void {
    const before = focus.baseline;
    for (let count = 1; count < numbers.length && focus.baseline === before; count++) {
      select(row + count * down, column + count * right);
    }
  }

  function overlay(painter: Painter, { x, y }: Scales): void {
    if (painter.isForPrint) return;
    const [left, top] = [x.toPixel(column - 0.5) - 1, y.toPixel(row - 0.5) - 1];
    const [width, height] = [x, y].map(({ toPixel }) => toPixel(1) - toPixel(0) + 2);
    const around = corners({ left, top, width, height });
    painter.path(around, { stroke: painter.palette.surface, width: 4 });
    painter.path(around, { stroke: painter.palette.selected, width: 2 });
  }

  function readout(pointer: Pointer): string | undefined {
    const cell = tile ? cellAt(tile, pointer) : -1;
    if (!tile || !total || cell < 0) return undefined;
    const name = `Baseline ${numbers[Math.round(pointer.y)]}–${numbers[Math.round(pointer.x)]}`;
    if (total.all[cell] === 0) return `${name} · no data`;
    const value = [
      colour.label.toLowerCase(),
      significant(tile.values[cell], 5),
      colour.unit ?? '',
    ].join(' ');
    const counts = `${counted(total.good[cell], 'good sample')} of ${total.all[cell].toLocaleString('en-GB')}`;
    return [name, tile.flags[cell] ? 'all flagged' : value.trim(), counts].join(' · ');
  }

  function table(): Table {
    const rows = [...(tile ? cellRows(tile) : [])].map(([top, , left, , value, flag]) => [
      numbers[top + 0.5],
      numbers[left + 0.5],
      value,
      flag,
    ]);
    return { columns: ['First antenna', 'Second antenna', axisTitle(colour), 'Flagged'], rows };
  }
</script>

<Heatmap
  title="Matrix"
  detail={[
    STATISTICS.find(({ value }) => value === statistic)?.label,
    caption,
    sums.remark ?? (tile?.flags.includes(1) && tile.values.every(Number.isNaN) && 'all flagged'),
  ]
    .filter(Boolean)
    .join(', ')}
  x={{ ...axis, label: 'Second antenna' }}
  y={{ ...axis, label: 'First antenna', reversed: true }}
  isSquare
  {colour}
  {tile}
  {overlay}
  {readout}
  {table}
  bind:zoom
  busy={focus.isBusy || sums.isBusy}
  message={focus.error ?? sums.error ?? (tile ? undefined : 'Reading…')}
  onpick={({ x, y }) => select(y, x)}
  onstep={step}
/>
