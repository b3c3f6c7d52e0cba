<script lang="ts">
  import type { Fact } from './fact.ts';

  const { facts }: { facts: Fact[] } = $props();
</script>

<dl>
  {#each facts.filter(([, value]) => value !== undefined) as [label, value] (label)}
    <dt class="muted">{label}</dt>
    <dd>{value}</dd>
  {/each}
</dl>

<style>
  dl {
    display: grid;
    grid-template-columns: 84px minmax(0, 1fr);
    gap: 4px 8px;
    font-size: 12px;
  }

  dd {
    white-space: pre-line;
    overflow-wrap: anywhere;
  }
</style>
