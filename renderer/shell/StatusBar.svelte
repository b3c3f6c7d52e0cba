<script lang="ts">
  import X from '@lucide/svelte/icons/x';
  import Button from '../controls/Button.svelte';
  import { activities } from '../state/activities.svelte.ts';
  import { UNREACHABLE } from '../state/api.ts';
  import { project } from '../state/project.svelte.ts';
  import { readout } from '../state/readout.svelte.ts';
  import { areLayersSaved } from '../state/flag-layers.svelte.ts';
  import { isSaved } from '../state/saved.svelte.ts';
  import JobProgress from './JobProgress.svelte';

  const MOST_JOBS = 2;
</script>

<footer>
  <output class="truncated" aria-label="Read-out" aria-live="off">{readout()}</output>
  {#each activities() as activity (activity)}
    <span role="status" class="truncated">{activity.label}…</span>
    {#if activity.fraction !== undefined}
      <progress aria-label={activity.label} value={activity.fraction}></progress>
    {/if}
    {#if activity.cancel}
      <Button label="Cancel" icon={X} look="icon" onclick={activity.cancel} />
    {/if}
  {/each}
  {#each project.jobs.slice(-MOST_JOBS) as run (run.id)}
    <JobProgress {run} />
  {/each}
  {#if project.jobs.length > MOST_JOBS}
    <span>and {project.jobs.length - MOST_JOBS} more</span>
  {/if}
  {#if project.isConnected}
    <span class="muted">{isSaved() && areLayersSaved() ? 'Saved' : 'Saving'}</span>
  {:else}
    <span class="lost" role="alert">{UNREACHABLE}</span>
  {/if}
</footer>

<style>
  footer {
    display: flex;
    align-items: center;
    gap: 16px;
    padding: 0 12px;
    border-top: 1px solid var(--rule);
    background: var(--chrome);
    font-size: 12px;
    font-variant-numeric: tabular-nums;
    white-space: nowrap;
  }

  output {
    flex: 1;
  }

  progress {
    width: 120px;
  }

  .lost {
    color: var(--danger);
  }
</style>
