<!-- @component A titled group of the inspector's controls. -->
<script lang="ts">
  import type { Snippet } from 'svelte';

  const { title, children }: { title: string; children: Snippet } = $props();
</script>

<section>
  <h2 class="eyebrow">{title}</h2>
  {@render children()}
</section>

<style>
  section {
    display: grid;
    grid-template-columns: minmax(0, 1fr);
    gap: 6px;
    padding: 11px 14px 13px;
    border-bottom: 1px solid var(--rule);

    &:last-child {
      border-bottom: 0;
    }
  }
</style>
