<!-- @component A tab's pictures. The first takes the area `a` of a CSS grid template. -->
<script lang="ts">
  import type { Snippet } from 'svelte';

  const { template, children }: { template: string; children: Snippet } = $props();
</script>

<div style:grid-template={template}>{@render children()}</div>

<style>
  div {
    display: grid;
    gap: var(--gap);
    min-height: 0;
  }

  div > :global(:first-child) {
    grid-area: a;
  }
</style>
