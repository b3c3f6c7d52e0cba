<script lang="ts">
  import type synthesisView from '../../../../main/workbench/views/plan-synthesis.view.ts';
  import Select from '../../../controls/Select.svelte';
  import { counted } from '../../../notation/numbers.ts';
  import { ViewResult } from '../../../state/view-result.svelte.ts';
  import Grid from '../Grid.svelte';
  import { plans, view } from '../plans.svelte.ts';
  import type { PlanScene } from '../scene.svelte.ts';
  import { beamColours, previewColours } from './colours.ts';
  import FigureTable from './FigureTable.svelte';
  import ImagePlot from './ImagePlot.svelte';
  import TracksPlot from './TracksPlot.svelte';

  const { scene }: { scene: PlanScene } = $props();

  const FIELDS = [
    { value: 256, label: 'Narrow' },
    { value: 512, label: 'Wide' },
    { value: 1024, label: 'Widest' },
  ];

  const result = new ViewResult<typeof synthesisView>(
    'plan-synthesis',
    () =>
      plans.target && {
        plan: plans.current,
        target: plans.target.name,
        previewSize: view.value.previewSize,
      },
  );
  const synthesis = $derived(result.value);
  const message = $derived(scene.message ?? result.error);
  const status = $derived({ busy: result.isBusy, message: message && ' ' });
</script>

<Grid template="'b c' minmax(0, 1fr) 'a d' minmax(0, 1fr) / minmax(0, 1fr) minmax(0, 1fr)">
  <FigureTable columns={[{ heading: synthesis?.target ?? '', synthesis }]} {...status} />
  <TracksPlot title="uv tracks" {synthesis} {...status} {message} />
  <ImagePlot
    title="Synthesized beam"
    detail="{plans.current.weighting === 'briggs' ? 'Briggs' : plans.current.weighting} weighting"
    picture={synthesis?.beam}
    colour={beamColours([synthesis])}
    {...status}
  />
  <ImagePlot
    title="Preview"
    detail="dirty image of {counted(synthesis?.preview?.componentCount ?? 0, 'source')}"
    picture={synthesis?.preview}
    colour={previewColours(synthesis?.preview)}
    {...status}
  >
    {#snippet actions()}
      <Select
        compact
        label="Field"
        value={view.value.previewSize}
        options={FIELDS}
        onchange={(previewSize) => view.set({ previewSize })}
      />
    {/snippet}
  </ImagePlot>
</Grid>
