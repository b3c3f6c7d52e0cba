<script lang="ts">
  import type { LucideIcon } from '@lucide/svelte';
  import Button from './Button.svelte';

  interface Props {
    label: string;
    icon: LucideIcon;
    items: { label: string; run: () => unknown }[];
  }

  const { label, icon, items }: Props = $props();
  const id = $props.id();
  let corner = $state({ top: 0, right: 0 });

  function place({ currentTarget }: { currentTarget: Element }): void {
    const { bottom, right } = currentTarget.getBoundingClientRect();
    corner = { top: bottom + 4, right: innerWidth - right };
  }
</script>

<Button {label} {icon} look="icon" popovertarget={id} onclick={place} />
<div {id} popover style:top="{corner.top}px" style:right="{corner.right}px">
  {#each items as item (item.label)}
    <button class="choice" popovertarget={id} popovertargetaction="hide" onclick={item.run}>
      {item.label}
    </button>
  {/each}
</div>

<style>
  div {
    inset: auto;
    min-width: 160px;
    padding: 4px;
    border: 1px solid var(--outline);
    border-radius: 8px;
    background: var(--raised);
    color: inherit;
    box-shadow: var(--shadow);
  }
</style>
