<!-- @component Steps with their reasons, the most urgent first. One opens to show its log. -->
<script lang="ts">
  import Badge, { type Tone } from '../../controls/Badge.svelte';
  import Button from '../../controls/Button.svelte';
  import type { LivePipeline } from './live.svelte.ts';
  import StepLog from './StepLog.svelte';
  import { type State, STATES, type Step } from './steps.ts';

  const { live, steps }: { live: LivePipeline; steps: Step[] } = $props();

  const PAGE = 60;
  const TONES: Record<State, Tone> = {
    failed: 'danger',
    running: 'accent',
    blocked: 'muted',
    stale: 'warning',
    waiting: 'muted',
    done: 'good',
  };

  let most = $state(PAGE);
  let opened = $state<string>();

  const ordered = $derived(STATES.flatMap((one) => steps.filter(({ state }) => state === one)));
</script>

<ul>
  {#each ordered.slice(0, most) as step (step.id)}
    {@const { id, state, reason } = step}
    <li>
      <button
        aria-expanded={id === opened}
        onclick={() => (opened = id === opened ? undefined : id)}
      >
        <span class="truncated" title={id}>{id}</span>
        <Badge text={state} tone={TONES[state]} />
        {#if reason && (state !== 'waiting' || id === opened)}
          <span class={['reason', state === 'failed' ? 'failed' : 'muted']}>{reason}</span>
        {/if}
      </button>
      {#if id === opened}<StepLog {live} {step} />{/if}
    </li>
  {/each}
</ul>
{#if ordered.length > most}
  <p>
    <Button
      label="Show more of the other {ordered.length - most}"
      look="link"
      onclick={() => (most *= 2)}
    />
  </p>
{/if}

<style>
  li {
    border-top: 1px solid var(--rule);
  }

  li > button {
    display: grid;
    grid-template-columns: minmax(0, 1fr) auto;
    align-items: center;
    gap: 1px 8px;
    width: 100%;
    padding: 4px 12px;
    font-size: 12px;

    &:hover {
      background: var(--hover);
    }

    &[aria-expanded='true'] {
      background: var(--accent-wash);
    }
  }

  .reason {
    grid-column: 1 / -1;
    font-size: var(--small);
    overflow-wrap: anywhere;
  }

  .failed {
    color: var(--danger);
  }

  p {
    padding: 4px 12px;
  }
</style>
