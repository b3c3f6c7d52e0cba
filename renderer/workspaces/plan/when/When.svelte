<script lang="ts">
  import Grid from '../Grid.svelte';
  import type { PlanScene } from '../scene.svelte.ts';
  import AnglePlot from './AnglePlot.svelte';
  import ElevationPlot from './ElevationPlot.svelte';
  import PassageTable from './PassageTable.svelte';

  const { scene }: { scene: PlanScene } = $props();
</script>

<Grid template="'a a' minmax(0, 3fr) 'b c' minmax(0, 2fr) / minmax(0, 4fr) minmax(0, 3fr)">
  <ElevationPlot {scene} />
  <PassageTable {scene} />
  <AnglePlot {scene} />
</Grid>
