<script lang="ts">
  import type { LucideIcon } from '@lucide/svelte';
  import type { HTMLButtonAttributes } from 'svelte/elements';

  interface Props extends HTMLButtonAttributes {
    label: string;
    icon?: LucideIcon;
    /** An `icon` button shows its label only as a tip. */
    look?: 'plain' | 'primary' | 'link' | 'icon';
  }

  const { label, icon: Icon, look = 'plain', ...attributes }: Props = $props();
  const tip = $derived(look === 'icon' ? label : undefined);
</script>

<button type="button" class={look} title={tip} aria-label={tip} {...attributes}>
  {#if Icon}<Icon size={15} aria-hidden="true" />{/if}
  {#if look !== 'icon'}{label}{/if}
</button>

<style>
  button {
    display: inline-flex;
    flex: none;
    align-items: center;
    justify-content: center;
    gap: 6px;
    height: var(--control);
    padding: 0 10px;
    border-radius: var(--radius);
    font-weight: 500;
    white-space: nowrap;
  }

  .plain {
    border: 1px solid var(--outline);
    background: var(--raised);
  }

  .icon {
    width: 26px;
    height: 26px;
    padding: 0;
    color: var(--muted);
  }

  .link {
    height: 26px;
    padding: 0 7px;
    color: var(--accent);
  }

  :is(.plain, .link, .icon):enabled:hover {
    background: var(--hover);
    color: var(--text);
  }

  .primary {
    background: var(--accent);
    color: var(--on-accent);
    font-weight: 600;
    outline-offset: 2px;

    &:enabled:hover {
      filter: brightness(1.1);
    }
  }
</style>
