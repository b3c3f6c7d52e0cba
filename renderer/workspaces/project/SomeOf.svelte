<!-- @component The first few of a list that may hold thousands, and more on request. -->
<script lang="ts" generics="Item">
  import type { Snippet } from 'svelte';

  interface Props {
    items: Item[];
    most?: number;
    /** Stands for the items while none is shown. */
    rest?: string;
    children: Snippet<[Item]>;
  }

  const { items, most = 4, rest, children }: Props = $props();

  const PAGE = 50;
  let extra = $state(0);
  const count = $derived(most + extra);
</script>

{#each items.slice(0, count) as item, index (index)}{@render children(item)}{/each}
{#if items.length > count}
  <button class={{ muted: count > 0 }} onclick={() => (extra = 2 * extra + PAGE)}>
    {count === 0 ? rest : `and ${items.length - count} more`} ›
  </button>
{/if}

<style>
  button {
    font-size: 12px;
    font-weight: 500;

    &:hover {
      text-decoration: underline;
    }
  }
</style>
