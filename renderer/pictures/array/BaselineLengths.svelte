<script lang="ts">
  import { max, range, tickStep } from 'd3-array';
  import { counted } from '../../notation/numbers.ts';
  import { length, span } from '../../notation/quantities.ts';
  import { drawCursor } from '../../plots/frame.ts';
  import { corners, type Painter } from '../../plots/painter.ts';
  import Plot from '../../plots/Plot.svelte';
  import type { Pointer } from '../../plots/plot.ts';
  import type { Scales } from '../../plots/scales.ts';

  interface Props {
    /** In metres, in any order. */
    lengths: Iterable<number>;
    marked?: number;
    busy?: boolean;
    message?: string;
  }

  const { lengths, marked, busy, message }: Props = $props();

  const longest = $derived(1.04 * (max(lengths) || 1));
  const bars = $derived.by(() => {
    const step = tickStep(0, longest, 40);
    const bins = range(0, longest, step).map((from) => ({ from, to: from + step, count: 0 }));
    for (const metres of lengths) if (metres >= 0) bins[Math.floor(metres / step)].count++;
    return bins;
  });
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
    drawCursor(painter, scales, { x: marked });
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
  {busy}
  {message}
/>
