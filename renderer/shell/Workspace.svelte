<!-- @component A workspace's toolbar, pictures and inspector. -->
<script lang="ts">
  import type { Snippet } from 'svelte';
  import { currentWorkspace } from './workspaces.ts';

  interface Props {
    /** CSS grid tracks for the pictures. */
    columns?: string;
    rows?: string;
    /** How the first picture sits in the grid. */
    lead?: 'across' | 'down' | 'single';
    toolbar?: Snippet;
    inspector?: Snippet;
    /** Stays in view at the foot of the inspector. */
    actions?: Snippet;
    children: Snippet;
  }

  const { columns = '1fr 1fr', rows = '3fr 2fr', lead = 'across', ...parts }: Props = $props();
</script>

<main>
  <header>
    <h1>{currentWorkspace().title}</h1>
    {@render parts.toolbar?.()}
  </header>
  <div
    class="pictures {lead}"
    style:grid-template-columns={columns}
    style:grid-template-rows={rows}
  >
    {@render parts.children()}
  </div>
  {#if parts.inspector}
    <aside aria-label="Inspector">
      <!-- svelte-ignore a11y_no_noninteractive_tabindex (it scrolls) -->
      <div class="settings" tabindex="0">{@render parts.inspector()}</div>
      {#if parts.actions}<div class="actions">{@render parts.actions()}</div>{/if}
    </aside>
  {/if}
</main>

<style>
  main {
    display: grid;
    grid-template: 46px minmax(0, 1fr) / minmax(0, 1fr) auto;
    min-height: 0;
  }

  header {
    display: flex;
    align-items: center;
    gap: 10px;
    padding: 0 10px 0 14px;
    border-bottom: 1px solid var(--rule);
    background: var(--chrome);
  }

  h1 {
    margin-right: 6px;
    font-size: 15px;
  }

  .pictures {
    display: grid;
    grid-row: 2;
    gap: var(--gap);
    padding: var(--gap);
  }

  .across > :global(:first-child) {
    grid-column: 1 / -1;
  }

  .down > :global(:first-child) {
    grid-row: 1 / -1;
  }

  aside {
    display: flex;
    flex-direction: column;
    grid-area: 1 / 2 / -1;
    width: clamp(276px, 17vw, 330px);
    border-left: 1px solid var(--rule);
    background: var(--chrome);
  }

  .settings {
    flex: 1;
    overflow-y: auto;
    scrollbar-width: thin;
  }

  .actions {
    display: grid;
    gap: 6px;
    padding: 10px 14px;
    border-top: 1px solid var(--rule);
  }
</style>
