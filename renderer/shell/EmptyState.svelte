<!-- @component Says what a workspace needs, and offers ways to get it. -->
<script lang="ts">
  import FilePlus from '@lucide/svelte/icons/file-plus';
  import type { Snippet } from 'svelte';
  import Button from '../controls/Button.svelte';
  import mark from './mark.svg';
  import { addFiles, openDemo } from './project-actions.ts';
  import { goTo } from './workspaces.ts';

  interface Props {
    title: string;
    text: string;
    /** Replaces the usual offers. */
    children?: Snippet;
  }

  const { title, text, children }: Props = $props();
</script>

<section>
  <img src={mark} alt="" width="44" height="44" />
  <h2>{title}</h2>
  <p class="muted">{text}</p>
  <div class="cluster">
    {#if children}
      {@render children()}
    {:else}
      <Button label="Add files…" icon={FilePlus} look="primary" onclick={addFiles} />
      <Button label="Simulate an observation" onclick={() => goTo('simulate')} />
      <Button label="Open the demo" onclick={openDemo} />
    {/if}
  </div>
</section>

<style>
  section {
    display: grid;
    grid-area: 1 / 1 / -1 / -1;
    place-content: center;
    justify-items: center;
    gap: 10px;
    height: 100%;
    padding: 20px;
    text-align: center;
  }

  h2 {
    font-size: 17px;
  }

  p {
    max-width: 480px;
    text-wrap: balance;
    margin-bottom: 6px;
    overflow-wrap: anywhere;
  }
</style>
