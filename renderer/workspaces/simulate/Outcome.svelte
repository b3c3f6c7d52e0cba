<!-- @component The latest simulation: its progress, then its waterfall or why it failed. -->
<script lang="ts">
  import type { Run } from '../../../main/workbench/api/types.ts';
  import Button from '../../controls/Button.svelte';
  import Panel from '../../controls/Panel.svelte';
  import { WaterfallScene } from '../../pictures/waterfall/scene.svelte.ts';
  import WaterfallPlot from '../../pictures/waterfall/WaterfallPlot.svelte';
  import JobProgress from '../../shell/JobProgress.svelte';
  import { goTo } from '../../shell/workspaces.ts';
  import { Focus } from '../../state/focus.svelte.ts';
  import { attempt } from '../../state/notices.svelte.ts';
  import { project } from '../../state/project.svelte.ts';
  import { selectDataset } from '../../state/selection.svelte.ts';
  import { imageDataset } from '../image/open.ts';

  const { run }: { run: Run | undefined } = $props();

  const output = $derived(
    project.datasets.find(({ runId, state }) => runId === run?.id && state !== 'missing'),
  );
  const scene = new WaterfallScene(new Focus(() => output && { paths: output.paths }));

  const message = $derived.by(() => {
    if (run?.state === 'running') return undefined;
    if (!run || run.state === 'done') return 'Run the simulation to see its fringes here.';
    return run.state === 'failed'
      ? `The run failed. ${run.error}`
      : `The run was ${run.state}, and wrote no data.`;
  });

  function review(id: number): void {
    selectDataset(id);
    goTo('review');
  }
</script>

{#if output}
  <WaterfallPlot {scene} quantity="phase">
    {#snippet actions()}
      <Button
        label="Make an image"
        look="link"
        onclick={() => attempt(() => imageDataset(output))}
      />
      <Button
        label="Open in Review"
        look="link"
        title={output.name}
        onclick={() => review(output.id)}
      />
    {/snippet}
  </WaterfallPlot>
{:else}
  <Panel title="Result" {message}>
    {#if run?.state === 'running'}
      <div>
        <p class="muted">{project.progressOf(run)?.stage ?? 'Simulating'}</p>
        <JobProgress {run} />
      </div>
    {/if}
  </Panel>
{/if}

<style>
  div {
    display: grid;
    align-content: center;
    gap: 6px;
    height: 100%;
    padding: 0 8% 24px;
  }
</style>
