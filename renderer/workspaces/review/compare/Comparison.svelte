<!-- @component A baseline of two datasets, their difference or ratio, and the three spectra. -->
<script lang="ts">
  import type { ProjectFile } from '../../../../main/workbench/api/types.ts';
  import { colourScaleOf } from '../../../pictures/waterfall/colours.ts';
  import { type SceneOptions, WaterfallScene } from '../../../pictures/waterfall/scene.svelte.ts';
  import { tileOf } from '../../../pictures/waterfall/tiles.ts';
  import WaterfallPlot from '../../../pictures/waterfall/WaterfallPlot.svelte';
  import { zoomIn } from '../../../plots/saved-zoom.ts';
  import type { Zoom } from '../../../plots/scales.ts';
  import { layersOf } from '../../../state/flag-layers.svelte.ts';
  import { Focus } from '../../../state/focus.svelte.ts';
  import type { TabProps } from '../tabs.ts';
  import CutPlot from '../waterfalls/CutPlot.svelte';
  import { settings } from './settings.ts';

  const { focus, dataset, second }: TabProps & { second: ProjectFile } = $props();

  const { operation, matchBy, quantity, ignoreFlags, sharesColours, log } = $derived(
    settings.value,
  );
  const zoom = zoomIn<Zoom>(settings, {}, () => dataset.id);

  function optionsFor(file: ProjectFile, shown?: 'second' | typeof operation): SceneOptions {
    const against = shown && {
      paths: second.paths,
      layers: layersOf(second),
      operation: shown,
      matchBy,
    };
    return {
      layers: layersOf(file),
      ignoreFlags,
      against,
      quantities: [quantity],
      cuts: ['frequency'],
      clock: matchBy === 'lst' ? 'lst' : 'utc',
    };
  }

  const [first, matched, combined] = [
    () => optionsFor(dataset),
    () => optionsFor(dataset, 'second'),
    () => optionsFor(dataset, operation),
  ].map((options) => new WaterfallScene(focus, options));

  /** Where nothing of the second matches, it is shown on axes of its own. */
  const isApart = $derived(combined.tile.error !== undefined);
  const ownFocus = new Focus(() => ({ paths: second.paths }));
  const apart = new WaterfallScene(ownFocus, () => optionsFor(second));

  const colours = $derived(
    sharesColours
      ? colourScaleOf(quantity, tileOf(first.tile.value, quantity), settings.value, first.unit)
      : undefined,
  );
  const free = $derived({ ...settings.value, lowest: null, highest: null });
  const isRatio = $derived(operation === 'ratio');
  const cuts = $derived(quantity === 'flags' ? 'amplitude' : quantity);
</script>

<WaterfallPlot
  scene={first}
  {quantity}
  title="First"
  caption={dataset.name}
  scale={settings.value}
  bind:zoom={zoom.value}
/>
{#if isApart}
  {#key second.id}
    <WaterfallPlot
      scene={apart}
      {quantity}
      title="Second"
      caption="{second.name}, {apart.caption}"
      scale={free}
    />
  {/key}
{:else}
  <WaterfallPlot
    scene={matched}
    {quantity}
    title="Second"
    caption={matchBy === 'lst' ? `${second.name}, at the first's LSTs` : second.name}
    {colours}
    scale={free}
    bind:zoom={zoom.value}
  />
{/if}
<WaterfallPlot
  scene={combined}
  {quantity}
  title={isRatio ? 'Ratio' : 'Difference'}
  caption="first {isRatio ? '/' : '−'} second, {first.caption}"
  scale={free}
  bind:zoom={zoom.value}
/>
<CutPlot
  scene={first}
  others={isApart ? {} : { second: matched, ...(isRatio ? {} : { difference: combined }) }}
  along="frequency"
  {cuts}
  {log}
  {ignoreFlags}
  bind:shared={zoom.value}
/>
