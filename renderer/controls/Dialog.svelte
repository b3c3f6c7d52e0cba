<!-- @component Modal for as long as it is mounted. -->
<script lang="ts">
  import type { Snippet } from 'svelte';

  interface Props {
    title: string;
    onclose: () => void;
    /** In pixels. */
    width?: number;
    children: Snippet;
  }

  const { title, onclose, width = 620, children }: Props = $props();

  function open(dialog: HTMLDialogElement): () => void {
    const opener = document.activeElement;
    dialog.showModal();
    return () => opener instanceof HTMLElement && opener.focus();
  }
</script>

<dialog aria-label={title} closedby="any" style:width="{width}px" {onclose} {@attach open}>
  <h2>{title}</h2>
  {@render children()}
</dialog>

<style>
  dialog {
    display: grid;
    grid-template-columns: minmax(0, 1fr);
    gap: 10px;

    margin-top: 10vh;
    padding: 16px;
    border: 1px solid var(--outline);
    border-radius: 12px;
    background: var(--surface);
    color: inherit;
    box-shadow: var(--shadow);

    &::backdrop {
      background: #06090e80;
    }
  }

  h2 {
    font-size: 14px;
  }
</style>
