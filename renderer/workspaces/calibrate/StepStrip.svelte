<!-- @component The steps in order, each with its state. -->
<script lang="ts">
  import type { Tone } from '../../controls/Badge.svelte';
  import type { Chain, StepState } from './chain.ts';
  import { type Step, STEPS } from './steps.ts';

  interface Props {
    chain: Chain | undefined;
    current: Step;
    onchoose: (step: Step) => void;
  }

  const { chain, current, onchoose }: Props = $props();

  const TONES: Partial<Record<StepState, Tone>> = {
    done: 'good',
    running: 'accent',
    stale: 'warning',
    failed: 'danger',
  };
</script>

<div role="group" aria-label="Steps">
  {#each STEPS as step (step.name)}
    {@const state = chain?.stateOf(step) ?? 'not run'}
    <button
      type="button"
      aria-pressed={step === current}
      title={step.summary}
      onclick={() => onchoose(step)}
    >
      <span class="truncated">{step.name}</span>
      <small style:color="var(--{TONES[state] ?? 'muted'})">{state}</small>
    </button>
  {/each}
</div>

<style>
  div {
    display: flex;
    gap: 4px;
  }

  button {
    display: grid;
    flex: 1 1 auto;
    padding: 4px 8px;
    border: 1px solid var(--rule);
    border-radius: var(--radius);
    background: var(--surface);
    color: inherit;
    font: inherit;
    font-weight: 550;
    line-height: 1.3;
    text-align: left;
    cursor: pointer;
  }

  button:hover {
    background: var(--hover);
  }

  button[aria-pressed='true'] {
    border-color: var(--accent);
    background: var(--accent-wash);
  }

  small {
    font-size: var(--small);
    font-weight: 400;
  }
</style>
