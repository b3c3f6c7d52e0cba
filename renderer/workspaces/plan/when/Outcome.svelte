<!-- @component What the chosen target's time buys, kept up to date during a drag. -->
<script lang="ts">
  import type synthesisView from '../../../../main/workbench/views/plan-synthesis.view.ts';
  import { ViewResult } from '../../../state/view-result.svelte.ts';
  import { plans } from '../plans.svelte.ts';
  import { figuresOf } from '../quality/figures.ts';

  const result = new ViewResult<typeof synthesisView>(
    'plan-synthesis',
    () => plans.target && { plan: plans.current, target: plans.target.name },
  );
</script>

<section aria-label="Outcome" aria-busy={result.isBusy}>
  {#if result.value}
    <strong class="truncated">{result.value.target}</strong>
    {#each figuresOf(result.value).slice(0, 3) as [label, value] (label)}
      <span><span class="muted">{label}</span> {value}</span>
    {/each}
  {:else}
    <span class="muted">{result.error}</span>
  {/if}
</section>

<style>
  section {
    display: flex;
    grid-column: 1 / -1;
    align-items: center;
    gap: 22px;
    min-height: 32px;
    padding: 4px 12px;
    border: 1px solid var(--rule);
    border-radius: 8px;
    background: var(--surface);
    font-size: 12px;
    font-variant-numeric: tabular-nums;
  }

  strong {
    font-weight: 600;
  }
</style>
