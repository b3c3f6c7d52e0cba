<!-- @component The rarer fields of a section, folded away. -->
<script lang="ts">
  import type { Snippet } from 'svelte';

  const { summary, children }: { summary: string; children: Snippet } = $props();
</script>

<details>
  <summary class="muted">{summary}</summary>
  <div>{@render children()}</div>
</details>

<style>
  details {
    font-size: var(--small);
    overflow-wrap: anywhere;
  }

  summary {
    cursor: pointer;
  }

  div {
    display: grid;
    gap: 6px;
    margin-top: 6px;
  }
</style>
