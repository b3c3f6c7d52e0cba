<!-- @component The model's image, and its amplitudes and closures over the data's. -->
<script lang="ts">
  import type { ShownProduct } from '../../../../main/workbench/views/fit-preview.view.ts';
  import Segmented from '../../../controls/Segmented.svelte';
  import { DEGREE } from '../../../notation/angles.ts';
  import { significant } from '../../../notation/numbers.ts';
  import { type Axis, rangeAround } from '../../../plots/scales.ts';
  import { utcAxis } from '../../../plots/ticks.ts';
  import type { Draft } from '../draft.svelte.ts';
  import { fixed, PRODUCT_NAMES } from '../names.ts';
  import { baselineAxis, turnAxis } from '../plots/axes.ts';
  import MapPlot from '../plots/MapPlot.svelte';
  import PointsPlot from '../plots/PointsPlot.svelte';
  import { settings } from '../settings.ts';

  const { draft }: { draft: Draft } = $props();

  const SHOWN: ShownProduct[] = ['amplitudes', 'closurePhases', 'logClosureAmplitudes'];
  const AGAINST = [
    { value: 'uvDistance' as const, label: 'Baseline' },
    { value: 'timeJd' as const, label: 'Time' },
  ];

  const { value: preview, isBusy: busy, error } = $derived(draft.preview);
  const { against } = $derived(settings.value);
  const message = $derived(draft.data.length > 0 ? error : 'Tick a file under Data.');

  /** They follow the data alone, so that they hold still while the model moves. */
  function axisOf(product: ShownProduct, values: ArrayLike<number>): Axis {
    if (product === 'closurePhases') return turnAxis('Closure phase', DEGREE);
    if (product === 'logClosureAmplitudes')
      return { label: 'ln amplitude', range: rangeAround([values], false, 0.15) };
    return { label: 'Amplitude', unit: 'Jy', log: true, range: rangeAround([values], true, 0.15) };
  }

  function detailOf(product: ShownProduct): string | undefined {
    if (!preview) return undefined;
    const fitted = preview.products.find((one) => one.product === product);
    if (fitted) return `χ²/N ${fixed(fitted.reducedChi2, 2)} of ${fitted.count}`;
    const scale = product === 'amplitudes' ? preview.amplitudeScale : undefined;
    return scale === undefined ? undefined : `not fitted; model × ${significant(scale, 2)}`;
  }
</script>

<MapPlot title="Model" picture={preview?.picture} showsFlux {busy} {message} />
{#each SHOWN as product (product)}
  {@const found = preview?.comparisons[product]}
  {@const shown = typeof found === 'object' ? found : undefined}
  {@const xs = shown?.[against] ?? []}
  <PointsPlot
    title={PRODUCT_NAMES[product]}
    detail={detailOf(product)}
    x={against === 'timeJd' && shown
      ? utcAxis(rangeAround([xs]))
      : baselineAxis(xs, product === 'amplitudes' ? 'Baseline' : 'Longest baseline')}
    y={axisOf(product, shown?.values ?? [])}
    groups={shown ? [{ ...shown, name: 'data', xs }] : []}
    {busy}
    message={typeof found === 'string' ? found : message && ' '}
  >
    {#snippet actions()}
      {#if product === 'amplitudes'}
        <Segmented
          label="Plot against"
          value={against}
          options={AGAINST}
          onchange={(choice) => settings.set({ against: choice })}
        />
      {/if}
    {/snippet}
  </PointsPlot>
{/each}
