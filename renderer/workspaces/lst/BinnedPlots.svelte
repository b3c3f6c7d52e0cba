<!-- @component One baseline's means, standard deviations and sample counts. -->
<script lang="ts">
  import Panel from '../../controls/Panel.svelte';
  import Select from '../../controls/Select.svelte';
  import {
    AMPLITUDE_SCALE,
    colourScaleOf,
    QUANTITY_NAMES,
  } from '../../pictures/waterfall/colours.ts';
  import { WaterfallScene } from '../../pictures/waterfall/scene.svelte.ts';
  import { tileOf } from '../../pictures/waterfall/tiles.ts';
  import WaterfallPlot from '../../pictures/waterfall/WaterfallPlot.svelte';
  import { zoomIn } from '../../plots/saved-zoom.ts';
  import type { Zoom } from '../../plots/scales.ts';
  import { Focus } from '../../state/focus.svelte.ts';
  import { settings } from './settings.ts';

  const { focus, std }: { focus: Focus; std: string | undefined } = $props();

  const QUANTITIES = (['amplitude', 'phase', 'real', 'imaginary'] as const).map((value) => ({
    value,
    label: QUANTITY_NAMES[value],
  }));

  const { quantity } = $derived(settings.value);
  const zoom = zoomIn<Zoom>(settings, {}, () => focus.outline?.timeRange);
  const stdFocus = new Focus(() => (std ? { paths: [std] } : undefined));

  const [means, counts] = [() => quantity, () => 'count' as const].map(
    (shown) =>
      new WaterfallScene(focus, () => ({ clock: 'lst', quantities: [shown()], cutsCounts: true })),
  );
  const deviations = new WaterfallScene(stdFocus, () => ({
    clock: 'lst',
    quantities: ['amplitude'],
    cutsCounts: true,
  }));

  const deviationColours = $derived.by(() => {
    const tile = tileOf(deviations.tile.value, 'amplitude');
    return {
      ...colourScaleOf('amplitude', tile, AMPLITUDE_SCALE, deviations.unit),
      label: 'Deviation',
    };
  });
</script>

<WaterfallPlot scene={means} {quantity} title="Mean" bind:zoom={zoom.value}>
  {#snippet actions()}
    <Select {...settings.control('Part of the mean', 'quantity')} compact options={QUANTITIES} />
  {/snippet}
</WaterfallPlot>
{#if std}
  <WaterfallPlot
    scene={deviations}
    quantity="amplitude"
    title="Standard deviation"
    caption="both parts, in quadrature"
    colours={deviationColours}
    bind:zoom={zoom.value}
  />
{:else}
  <Panel
    title="Standard deviation"
    message="This run was not given --std. Run it here to see the deviations."
  >
    <span></span>
  </Panel>
{/if}
<WaterfallPlot scene={counts} quantity="count" bind:zoom={zoom.value} />
