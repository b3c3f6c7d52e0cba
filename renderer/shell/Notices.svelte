<script lang="ts">
  import X from '@lucide/svelte/icons/x';
  import Button from '../controls/Button.svelte';
  import Callout from '../controls/Callout.svelte';
  import { notices } from '../state/notices.svelte.ts';
</script>

<ul>
  {#each notices.all as { text, tone } (text)}
    <li style:border-color="var(--{tone})" style:background="var(--{tone}-wash)">
      <Callout {tone} {text} />
      <Button label="Dismiss" icon={X} look="icon" onclick={() => notices.dismiss(text)} />
    </li>
  {/each}
</ul>

<style>
  ul {
    position: fixed;
    bottom: 44px;
    left: 50%;
    display: grid;
    gap: var(--gap);
    max-width: 620px;
    translate: -50%;
  }

  li {
    display: flex;
    justify-content: space-between;
    padding: 4px;
    border: 1px solid;
    border-radius: 8px;

    box-shadow: var(--shadow);
  }
</style>
