<!-- @component Takes files dropped anywhere on the window. -->
<script lang="ts">
  import { desktop } from './choosing.svelte.ts';
  import { addDropped } from './project-actions.ts';

  /** Entering a child fires before leaving its parent, so count both. */
  let depth = $state(0);

  function whenFiles(act: (transfer: DataTransfer) => void): (event: DragEvent) => void {
    return (event) => {
      if (!event.dataTransfer?.types.includes('Files')) return;
      event.preventDefault();
      act(event.dataTransfer);
    };
  }
</script>

<svelte:window
  ondragenter={whenFiles(() => depth++)}
  ondragleave={whenFiles(() => depth--)}
  ondragover={whenFiles((transfer) => (transfer.dropEffect = 'copy'))}
  ondrop={whenFiles((transfer) => {
    depth = 0;
    addDropped(transfer);
  })}
/>

{#if depth > 0}
  <p>Drop to {desktop ? 'link to' : 'copy into'} this project</p>
{/if}

<style>
  p {
    position: fixed;
    inset: 10px;
    display: grid;
    place-content: center;
    border: 2px dashed var(--accent);
    border-radius: 12px;
    background: color-mix(in srgb, var(--accent-wash) 88%, transparent);
    color: var(--accent);
    font-size: 20px;
    font-weight: 600;
    pointer-events: none;
  }
</style>
