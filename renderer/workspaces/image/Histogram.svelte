<!-- @component How many pixels take each colour. -->
<script lang="ts">
  import { counted, significant } from '../../notation/numbers.ts';
  import { colourOnMap } from '../../plots/colour-maps.ts';
  import { corners, type Painter } from '../../plots/painter.ts';
  import Plot from '../../plots/Plot.svelte';
  import type { Scales } from '../../plots/scales.ts';
  import type { ImageScene } from './scene.svelte.ts';
  import { settings } from './settings.ts';
  import { stretchedTicks } from './stretch.ts';

  const { scene }: { scene: ImageScene } = $props();
  const { warp } = $derived(scene);

  const BINS = 48;
  const FLOOR = 0.5;
  const binOf = (place: number): number =>
    Math.min(BINS - 1, Math.max(0, Math.floor(place * BINS)));
  const edgeOf = (bin: number): number => warp.toValue(bin / BINS);

  const sample = $derived(scene.region.value?.sample ?? []);
  const isSampled = $derived(sample.length < (scene.region.value?.count ?? 0));
  const counts = $derived.by(() => {
    const tally = new Array<number>(BINS).fill(0);
    for (const value of sample) tally[binOf(warp.toPlace(value))]++;
    return tally;
  });

  function draw(painter: Painter, { x, y }: Scales): void {
    const map = scene.isIndexMap ? 'viridis' : settings.value.map;
    counts.forEach((count, bin) => {
      if (count === 0) return;
      const [left, top] = [x.toPixel(bin / BINS), y.toPixel(count)];
      const bar = corners({
        left,
        top,
        width: x.toPixel((bin + 1) / BINS) - left,
        height: y.toPixel(FLOOR) - top,
      });
      painter.path(bar, { fill: colourOnMap(map, (bin + 0.5) / BINS, painter.palette) });
      painter.path(bar, { stroke: painter.palette.axis, width: 0.5 });
    });
  }
</script>

<Plot
  title="Histogram"
  detail={isSampled ? 'of a sample' : undefined}
  x={{
    label: scene.header?.unit || 'Value',
    range: [0, 1],
    ticks: ([low, high], count) =>
      stretchedTicks(warp, count + 1).filter(({ value }) => value >= low && value <= high),
  }}
  y={{ label: 'Pixels', range: [FLOOR, 2 * Math.max(5, ...counts)], log: true }}
  {draw}
  confine
  readout={({ x }) =>
    `${counted(counts[binOf(x)], 'pixel')} from ${significant(edgeOf(binOf(x)), 3)} to ${significant(edgeOf(binOf(x) + 1), 3)}`}
  table={() => ({
    columns: ['From', 'To', 'Pixels'],
    rows: counts.map((count, bin) => [edgeOf(bin), edgeOf(bin + 1), count]),
  })}
  message={scene.region.error}
/>
