<!-- @component The posterior's mean and deviation images, and what the best fit leaves. -->
<script lang="ts">
  import { rangeAround } from '../../../plots/scales.ts';
  import { fixed, PRODUCT_NAMES } from '../names.ts';
  import { baselineAxis } from '../plots/axes.ts';
  import MapPlot from '../plots/MapPlot.svelte';
  import PointsPlot from '../plots/PointsPlot.svelte';
  import type { ShownFit } from './shown-fit.svelte.ts';

  const { shown }: { shown: ShownFit } = $props();

  const { value: products, isBusy: busy, error } = $derived(shown.products);
  const message = $derived(error ?? shown.waiting);
  const chains = $derived(shown.chains.value);

  const groups = $derived(
    Object.entries(PRODUCT_NAMES).flatMap(([product, name]) => {
      const own = products?.misfits.filter((misfit) => misfit.product === product) ?? [];
      const labels = own.map(({ label }) => label);
      const [xs, values] = [own.map((one) => one.uvDistance), own.map((one) => one.normalised)];
      return own.length > 0 ? [{ name, labels, xs, values }] : [];
    }),
  );
  const reach = $derived(
    Math.max(3, ...rangeAround(groups.map(({ values }) => values)).map(Math.abs)),
  );
</script>

<div>
  <MapPlot
    title={chains?.sampler === 'optimise' ? 'Best image' : 'Mean image'}
    picture={products?.mean}
    showsFlux
    {busy}
    {message}
  />
  <MapPlot
    title="Standard deviation"
    picture={products?.deviation}
    map="viridis"
    {busy}
    message={message ?? (products && !products.deviation ? 'This fit has no draws.' : undefined)}
  />
</div>
<PointsPlot
  title="Residuals"
  detail={chains?.finished &&
    `of the best fit; reduced χ² ${fixed(chains.finished.reducedChi2, 2)}`}
  x={baselineAxis(
    groups.flatMap(({ xs }) => xs),
    'Longest baseline',
  )}
  y={{ label: 'Data − model', unit: 'σ', range: [-reach, reach] }}
  {groups}
  level={0}
  {busy}
  {message}
/>

<style>
  div {
    display: grid;
    grid-template-columns: 1fr 1fr;
    gap: var(--gap);
    min-height: 0;
  }
</style>
