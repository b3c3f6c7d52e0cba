<!-- @component The LSTs that each night reaches. What the next run leaves out is faint. -->
<script lang="ts">
  import { bisectRight } from 'd3-array';
  import type coverageView from '../../../main/workbench/views/lst-coverage.view.ts';
  import { formatHours, TURN } from '../../notation/angles.ts';
  import { counted } from '../../notation/numbers.ts';
  import { SECONDS_PER_DAY } from '../../notation/times.ts';
  import type { Table } from '../../plots/csv.ts';
  import { corners, type Painter } from '../../plots/painter.ts';
  import Plot from '../../plots/Plot.svelte';
  import type { Pointer } from '../../plots/plot.ts';
  import type { Axis, Scales } from '../../plots/scales.ts';
  import { siderealTicks, wholeTicks } from '../../plots/ticks.ts';
  import type { ViewResult } from '../../state/view-result.svelte.ts';
  import { settings } from './settings.ts';

  interface Props {
    coverage: ViewResult<typeof coverageView>;
    chosen: number[];
    /** The night whose residual is shown. */
    marked?: number;
  }

  const { coverage, chosen, marked }: Props = $props();

  const nights = $derived(coverage.value?.nights ?? []);
  const edges = $derived(coverage.value?.edges ?? Float64Array.of(0, SECONDS_PER_DAY));
  const depthAt = (row: number, column: number): number =>
    coverage.value?.depths[row * (edges.length - 1) + column] || 0;

  /** Runs of bins that a night reaches, all inside the LST range or all outside it. */
  const bars = $derived(
    nights.flatMap(({ night }, row) => {
      const own: { night: number; row: number; from: number; to: number; isInRange: boolean }[] =
        [];
      coverage.value?.isInRange.forEach((flag, column) => {
        if (depthAt(row, column) === 0) return;
        const [last, from, to] = [own.at(-1), edges[column], edges[column + 1]];
        if (last?.to === from && last.isInRange === Boolean(flag)) last.to = to;
        else own.push({ night, row, from, to, isInRange: Boolean(flag) });
      });
      return own;
    }),
  );

  const x: Axis = $derived.by(() => {
    const [from, to] = [edges[0], edges[edges.length - 1]];
    const margin = (to - from) / 50;
    return { label: 'LST', range: [from - margin, to + margin], ticks: siderealTicks };
  });

  const y: Axis = $derived.by(() => {
    const base = 1000 * Math.floor((nights.at(0)?.night ?? 0) / 1000);
    return {
      label: `Night (JD − ${base})`,
      range: [-0.6, Math.max(1, nights.length) - 0.4],
      reversed: true,
      ticks: (range, count) =>
        wholeTicks(range, 2 * count)
          .filter(({ value }) => value >= 0 && value < nights.length)
          .map(({ value }) => ({ value, label: String(nights[value].night - base) })),
    };
  });

  function draw(painter: Painter, scales: Scales): void {
    const { palette } = painter;
    const height = Math.min(28, 0.7 * Math.abs(scales.y.toPixel(1) - scales.y.toPixel(0)));
    for (const { night, row, from, to, isInRange } of bars) {
      const left = scales.x.toPixel(from);
      const width = Math.max(1, scales.x.toPixel(to) - left);
      const bar = corners({ left, top: scales.y.toPixel(row) - height / 2, width, height });
      const fill = night === marked ? palette.selected : palette['series-1'];
      painter.path(bar, { fill, opacity: isInRange && chosen.includes(night) ? 1 : 0.25 });
    }
  }

  const rowAt = ({ y: place }: Pointer): number =>
    Math.min(nights.length - 1, Math.max(0, Math.round(place)));

  function readout(pointer: Pointer): string | undefined {
    if (nights.length === 0) return undefined;
    const [row, column] = [rowAt(pointer), bisectRight(edges, pointer.x) - 1];
    const depth = column >= 0 && column < edges.length - 1 ? depthAt(row, column) : 0;
    return [
      `Night ${nights[row].night} (${nights[row].date})`,
      `LST ${formatHours((TURN * pointer.x) / SECONDS_PER_DAY, 0)}`,
      `${counted(depth, 'integration')} in this bin`,
    ].join(' · ');
  }

  const table = (): Table => ({
    columns: ['Night (JD)', 'From LST (h)', 'To LST (h)'],
    rows: bars.map(({ night, from, to }) => [night, from / 3600, to / 3600]),
  });
</script>

<Plot
  title="Coverage"
  detail={nights.length > 0 ? `${chosen.length} of ${counted(nights.length, 'night')}` : undefined}
  {x}
  {y}
  {draw}
  {readout}
  {table}
  grid
  confine
  busy={coverage.isBusy}
  message={coverage.error ??
    (coverage.value ? undefined : coverage.isBusy ? 'Reading…' : 'Tick the datasets to bin.')}
  onpick={(pointer) => settings.set({ night: nights.at(rowAt(pointer))?.night ?? null })}
/>
