<!-- @component Small plots that share the room, and scroll when they are many. -->
<script lang="ts">
  import type { Snippet } from 'svelte';

  const { columns, children }: { columns: number; children: Snippet } = $props();
</script>

<div style:grid-template-columns="repeat({columns}, minmax(0, 1fr))">{@render children()}</div>

<style>
  div {
    display: grid;
    grid-auto-rows: minmax(150px, 1fr);
    gap: var(--gap);
    min-height: 0;
    overflow-y: auto;
    scrollbar-width: thin;
  }
</style>
