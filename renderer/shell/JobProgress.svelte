<script lang="ts">
  import X from '@lucide/svelte/icons/x';
  import type { Run } from '../../main/workbench/api/types.ts';
  import Button from '../controls/Button.svelte';
  import { duration } from '../notation/quantities.ts';
  import { call } from '../state/api.ts';
  import { attempt } from '../state/notices.svelte.ts';
  import { project } from '../state/project.svelte.ts';

  const { run }: { run: Run } = $props();

  const progress = $derived(project.progressOf(run));
  const status = $derived.by(() => {
    if (!progress) return 'starting';
    const { fraction, secondsLeft } = progress;
    const left = secondsLeft ? `, ${duration.format(Math.ceil(secondsLeft), 2)} left` : '';
    return `${Math.floor(100 * fraction)} %${left}`;
  });
</script>

<div>
  <strong>{run.task}</strong>
  <progress aria-label={run.task} value={progress?.fraction ?? 0}></progress>
  <span class="muted" title={progress?.stage}>{status}</span>
  {#if run.canCancel}
    <Button
      label="Cancel {run.task}"
      icon={X}
      look="icon"
      onclick={() => attempt(() => call('POST /api/runs/:id/cancel', { id: run.id }))}
    />
  {/if}
</div>

<style>
  div {
    display: flex;
    align-items: center;
    gap: 8px;
    white-space: nowrap;
  }

  strong {
    font-weight: 500;
  }

  progress {
    flex: 1;
    width: 90px;
  }
</style>
