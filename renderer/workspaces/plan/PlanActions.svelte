<!-- @component Simulates the plan for the chosen target, and exports it. -->
<script lang="ts">
  import Download from '@lucide/svelte/icons/download';
  import Play from '@lucide/svelte/icons/play';
  import Button from '../../controls/Button.svelte';
  import { bytes } from '../../notation/quantities.ts';
  import { offerCommands } from '../../shell/commands.svelte.ts';
  import { goTo } from '../../shell/workspaces.ts';
  import { attempt } from '../../state/notices.svelte.ts';
  import { project } from '../../state/project.svelte.ts';
  import { selectDataset } from '../../state/selection.svelte.ts';
  import { imageDataset } from '../image/open.ts';
  import ExportDialog from './ExportDialog.svelte';
  import { plans, view } from './plans.svelte.ts';
  import { simulatePlan } from './runs.ts';
  import type { PlanScene } from './scene.svelte.ts';

  const { scene }: { scene: PlanScene } = $props();

  /** About what UVH5 takes for four polarizations. */
  const BYTES_PER_SAMPLE = 44;
  const LARGE_BYTES = 500e6;

  const isSound = $derived(!scene.message);
  const mostBytes = $derived.by(() => {
    const count = scene.telescope.value?.antennaCount ?? 0;
    const { simulationTimes, simulationChannels } = view.value;
    return ((count * (count + 1)) / 2) * simulationTimes * simulationChannels * BYTES_PER_SAMPLE;
  });

  let isExporting = $state(false);
  let isStarting = $state(false);

  const run = $derived(project.runs.find(({ id }) => id === view.value.simulationRunId));
  const output = $derived(
    run && project.datasets.find(({ runId, state }) => runId === run.id && state !== 'missing'),
  );
  const isRunning = $derived(isStarting || run?.state === 'running');

  function simulate(): void {
    const { target } = plans;
    if (!target || !isSound || isRunning) return;
    isStarting = true;
    attempt(() => simulatePlan(target.name).finally(() => (isStarting = false)));
  }

  function review(id: number): void {
    selectDataset(id);
    goTo('review');
  }

  offerCommands(() => [
    { title: 'Simulate the plan', keys: 'Mod+Enter', run: simulate },
    { title: 'Export the plan…', run: () => (isExporting = true) },
  ]);
</script>

{#if output && !isRunning}
  <p role="status">
    <span class="muted truncated" title={output.name}>{output.name}</span>
    <Button label="Open in Review" look="link" onclick={() => review(output.id)} />
    <Button label="Make an image" look="link" onclick={() => attempt(() => imageDataset(output))} />
  </p>
{/if}
{#if mostBytes > LARGE_BYTES}
  <p class="muted">A simulation takes up to {bytes.format(mostBytes, 2)}.</p>
{/if}
<div>
  <Button
    label={isRunning ? 'Simulating…' : 'Simulate'}
    title="Simulate the plan's time on {plans.target?.name ?? 'a target'}"
    icon={Play}
    look="primary"
    disabled={!isSound || isRunning}
    onclick={simulate}
  />
  <Button
    label="Export…"
    icon={Download}
    disabled={!isSound}
    onclick={() => (isExporting = true)}
  />
</div>
{#if isExporting}<ExportDialog onclose={() => (isExporting = false)} />{/if}

<style>
  div {
    display: grid;
    grid-template-columns: 1fr 1fr;
    gap: 6px;
  }

  p {
    display: grid;
    grid-template-columns: minmax(0, 1fr) auto;
    align-items: center;
    font-size: 12px;
  }
</style>
