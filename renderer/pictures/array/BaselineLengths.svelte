<script lang="ts">
  import { bin } from 'd3-array';
  import { counted } from '../../notation/numbers.ts';
  import { length, span } from '../../notation/quantities.ts';
  import { drawCursor } from '../../plots/frame.ts';
  import { corners, type Painter } from '../../plots/painter.ts';
  import Plot from '../../plots/Plot.svelte';
  import type { Pointer } from '../../plots/plot.ts';
  import type { Scales } from '../../plots/scales.ts';
  import { baselineLengths, baselineVector } from '../../state/baselines.ts';
  import type { Focus } from '../../state/focus.svelte.ts';

  const { focus }: { focus: Focus } = $props();

  const lengths = $derived(focus.outline ? baselineLengths(focus.outline) : []);
  const longest = $derived(1.04 * (lengths.at(-1) ?? 1));
  const bars = $derived(
    bin()
      .domain([0, longest])
      .thresholds(40)(lengths)
      .map(({ x0 = 0, x1 = 0, length: count }) => ({ from: x0, to: x1, count })),
  );
  const tallest = $derived(Math.max(4, ...bars.map(({ count }) => count)));
  const unit = $derived(longest > 5000 ? { unit: 'km', unitSize: 1000 } : { unit: 'm' });

  function draw(painter: Painter, scales: Scales): void {
    const { x, y } = scales;
    for (const { from, to, count } of bars) {
      const [left, top] = [x.toPixel(from), y.toPixel(count)];
      const width = Math.max(1, x.toPixel(to) - left - 1);
      const bar = { left, top, width, height: y.toPixel(0) - top };
      painter.path(corners(bar), { fill: painter.palette['series-1'], opacity: 0.85 });
    }
    if (!focus.outline || !focus.baseline) return;
    drawCursor(painter, scales, {
      x: Math.hypot(...baselineVector(focus.outline, focus.baseline)),
    });
  }

  function readout({ x }: Pointer): string | undefined {
    const bar = bars.find(({ from, to }) => x >= from && x < to);
    if (!bar) return undefined;
    const ends = span([bar.from, bar.to], (metres) => length.format(metres, 4));
    return `${ends} · ${counted(bar.count, 'baseline')}`;
  }
</script>

<Plot
  title="Baseline lengths"
  x={{ label: 'Length', range: [0, longest], ...unit }}
  y={{ label: 'Baselines', range: [0, 1.08 * tallest] }}
  grid
  confine
  {draw}
  {readout}
  table={() => ({
    columns: ['From (m)', 'To (m)', 'Baselines'],
    rows: bars.map(({ from, to, count }) => [from, to, count]),
  })}
  busy={focus.isBusy}
  message={focus.error}
/>
