<!-- @component One parameter along each chain, with its divergences marked beneath. -->
<script lang="ts">
  import type { Chains, Trace } from '../../../../main/workbench/views/fit-samples.view.ts';
  import { significant } from '../../../notation/numbers.ts';
  import type { Table } from '../../../plots/csv.ts';
  import { corners, type Painter } from '../../../plots/painter.ts';
  import { seriesColour } from '../../../plots/palette.ts';
  import Plot from '../../../plots/Plot.svelte';
  import type { Pointer } from '../../../plots/plot.ts';
  import { rangeAround, type Scales, toPixels } from '../../../plots/scales.ts';
  import { fixed } from '../names.ts';
  import { settings } from '../settings.ts';
  import { firstDraw, isMarkov } from './draws.ts';

  const { chains, trace }: { chains: Chains; trace: Trace } = $props();

  const { warmup, draws, stride, divergent = [] } = $derived(chains);
  const first = $derived(settings.value.showsWarmup ? 0 : firstDraw(chains));
  const detail = $derived(
    trace.summary && `R-hat ${fixed(trace.summary.rhat, 3)} · ESS ${fixed(trace.summary.ess, 0)}`,
  );

  function draw(painter: Painter, scales: Scales): void {
    const { palette } = painter;
    const { box } = scales;
    const tuning = { ...box, width: Math.max(0, scales.x.toPixel(warmup) - box.left) };
    painter.path(corners(tuning), { fill: palette.grid, opacity: 0.7 });
    trace.chains.forEach((chain, index) => {
      const pixels = toPixels(
        scales,
        chain.map((_, row) => row * stride),
        chain,
      );
      const colour = seriesColour(palette, index);
      if (isMarkov(chains)) painter.path(pixels, { stroke: colour, opacity: 0.75 });
      else painter.dots(pixels, 1.3, { fill: colour, opacity: 0.75 });
    });
    const bottom = box.top + box.height;
    const marks = divergent.flat().flatMap((row) => {
      const across = scales.x.toPixel(row);
      return [across, bottom, across, bottom - 9, NaN, NaN];
    });
    painter.path(marks, { stroke: palette.danger, width: 1.5 });
    if (tuning.width > 60)
      painter.text('warm-up', box.left + 6, box.top + 10, {
        colour: palette.muted,
        align: 'start',
        halo: true,
      });
  }

  function readout({ x }: Pointer): string {
    const row = Math.max(0, Math.round(x / stride));
    const values = trace.chains.map((chain) =>
      row < chain.length ? significant(chain[row], 5) : '–',
    );
    return `step ${row * stride} · ${trace.name} ${values.join(', ')}`;
  }

  const table = (): Table => ({
    columns: ['Chain', 'Step', trace.name],
    rows: trace.chains.flatMap((chain, index) =>
      Array.from(chain, (value, row) => [index, row * stride, value]),
    ),
  });
</script>

<Plot
  title={trace.name}
  {detail}
  x={{ label: isMarkov(chains) ? 'Step' : 'Draw', range: [first * stride, warmup + draws] }}
  y={{ label: trace.name, range: rangeAround(trace.chains.map((chain) => chain.subarray(first))) }}
  {draw}
  {readout}
  {table}
/>
