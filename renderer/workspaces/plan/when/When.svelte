<script lang="ts">
  import Grid from '../Grid.svelte';
  import type { PlanScene } from '../scene.svelte.ts';
  import AnglePlot from './AnglePlot.svelte';
  import ElevationPlot from './ElevationPlot.svelte';
  import Outcome from './Outcome.svelte';
  import PassageTable from './PassageTable.svelte';

  const { scene }: { scene: PlanScene } = $props();
</script>

<Grid
  template="'a a' minmax(0, 3fr) 'o o' auto 'b c' minmax(0, 2fr) / minmax(0, 4fr) minmax(0, 3fr)"
>
  <ElevationPlot {scene} />
  {#if !scene.message}<Outcome />{:else}<span style:grid-area="o"></span>{/if}
  <PassageTable {scene} />
  <AnglePlot {scene} />
</Grid>
