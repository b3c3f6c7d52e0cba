<!-- @component One baseline, as a step read it and as it left it. -->
<script lang="ts">
  import { WaterfallScene } from '../../pictures/waterfall/scene.svelte.ts';
  import WaterfallPlot from '../../pictures/waterfall/WaterfallPlot.svelte';
  import { zoomIn } from '../../plots/saved-zoom.ts';
  import type { Zoom } from '../../plots/scales.ts';
  import type { Focus } from '../../state/focus.svelte.ts';
  import { PARTS } from './parts.ts';
  import { settings } from './settings.ts';

  const { before, after }: { before: Focus; after: Focus } = $props();

  // svelte-ignore state_referenced_locally (the workspace keeps its foci)
  const scenes = Object.entries({
    before: new WaterfallScene(before),
    after: new WaterfallScene(after),
  });
  const zoom = zoomIn<Zoom>(settings, {}, () => before.outline?.timeRange);
</script>

{#each PARTS as part (part)}
  {#each scenes as [stage, scene] (stage)}
    <WaterfallPlot
      {scene}
      quantity={part}
      title="{part === 'phase' ? 'Phase' : 'Amplitude'} {stage}"
      follows={part === 'phase'}
      bind:zoom={zoom.value}
    />
  {/each}
{/each}
