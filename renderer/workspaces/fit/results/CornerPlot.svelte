<!-- @component The posterior of each picked parameter, and of each pair of them. -->
<script lang="ts">
  import { counted, significant } from '../../../notation/numbers.ts';
  import type { Table } from '../../../plots/csv.ts';
  import Plot from '../../../plots/Plot.svelte';
  import type { Pointer } from '../../../plots/plot.ts';
  import { type Box, rangeAround, type Scales } from '../../../plots/scales.ts';
  import { cellsOf, type Column, drawCorner } from './corner.ts';
  import { drawsOf } from './draws.ts';
  import type { ShownFit } from './shown-fit.svelte.ts';

  const { shown }: { shown: ShownFit } = $props();

  const MOST_DRAWS = 4000;

  const chains = $derived(shown.chains.value);
  const columns = $derived(
    shown.picked.map((trace): Column => {
      const all = chains ? drawsOf(chains, trace) : [];
      const draws = all.filter((_, at) => at % Math.ceil(all.length / MOST_DRAWS) === 0);
      const marks = trace.summary ? [trace.summary.median, ...trace.summary.interval68] : [];
      return { name: trace.name, draws, range: rangeAround([draws]), marks };
    }),
  );
  const count = $derived(columns.at(0)?.draws.length ?? 0);

  /** The whole figure is the unit square, so it zooms as one. */
  function wholeOf({ x, y }: Scales): Box {
    const [left, top] = [x.toPixel(0), y.toPixel(1)];
    return { left, top, width: x.toPixel(1) - left, height: y.toPixel(0) - top };
  }

  function readout({ scales, pixel: [right, down] }: Pointer): string | undefined {
    const cell = cellsOf(columns, wholeOf(scales)).find(
      ({ box: { left, top, width, height } }) =>
        right >= left && right <= left + width && down >= top && down <= top + height,
    );
    if (!cell) return undefined;
    const { across, up, x, y } = cell;
    const first = `${across.name} ${significant(x.toValue(right))}`;
    if (across !== up) return `${first} · ${up.name} ${significant(y.toValue(down))}`;
    const [median, low, high] = across.marks.map((mark) => significant(mark));
    return across.marks.length > 0
      ? `${first} · median ${median} · 68 % from ${low} to ${high}`
      : first;
  }

  const table = (): Table => ({
    columns: columns.map(({ name }) => name),
    rows: Array.from({ length: count }, (_, at) => columns.map(({ draws }) => draws[at])),
  });
</script>

<Plot
  title="Corner plot"
  detail={count > 0
    ? `${counted(count, 'draw')}${chains?.sampler === 'optimise' ? ' of the Gaussian at the peak' : ''}; shades hold 68 % and 95 %`
    : undefined}
  x={{ label: '', range: [0, 1] }}
  y={{ label: '', range: [0, 1] }}
  bare
  confine
  busy={shown.chains.isBusy && !shown.isRunning}
  message={shown.chains.error ??
    (count > 0 ? undefined : (shown.waiting ?? 'Its folder holds no samples.'))}
  draw={(painter, scales) => drawCorner(painter, columns, wholeOf(scales))}
  {readout}
  {table}
/>
