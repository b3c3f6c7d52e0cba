<script lang="ts" generics="Value">
  import Labelled from './Labelled.svelte';
  import type { ChoiceProps } from './options.ts';

  interface Props extends ChoiceProps<Value> {
    /** Without a visible label, for a toolbar. */
    compact?: boolean;
    fault?: string;
    hint?: string;
  }

  const { label, value, options, onchange, compact = false, fault, hint }: Props = $props();
  const id = $props.id();

  /** An option may be an action, such as choosing a file, so the owner decides what is shown. */
  function choose({ currentTarget: select }: { currentTarget: HTMLSelectElement }): void {
    onchange(options[select.selectedIndex].value);
    select.selectedIndex = options.findIndex((option) => option.value === value);
  }
</script>

{#snippet select()}
  <select
    {id}
    {value}
    class={{ compact }}
    aria-label={compact ? label : undefined}
    title={compact ? label : undefined}
    aria-describedby={fault && `${id}-fault`}
    onchange={choose}
  >
    {#each options as option (option.value)}
      <option value={option.value}>{option.label}</option>
    {/each}
  </select>
{/snippet}

{#if compact}
  {@render select()}
{:else}
  <Labelled {id} {label} {fault} {hint}>{@render select()}</Labelled>
{/if}

<style>
  select {
    padding-left: 3px;
  }

  .compact {
    max-width: 320px;
  }
</style>
