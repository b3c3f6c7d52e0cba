<!-- @component A row of the inspector: a label, its control, and any fault beneath them. -->
<script lang="ts">
  import type { Snippet } from 'svelte';

  interface Props {
    /** The control's id. The fault's is `<id>-fault`. */
    id: string;
    label: string;
    fault?: string;
    /** What the control is for, where the form has room to say. */
    hint?: string;
    children: Snippet;
  }

  const { id, label, fault, hint, children }: Props = $props();
</script>

<div>
  <label for={id} class="muted">{label}</label>
  {@render children()}
  {#if fault}<p id="{id}-fault" role="alert">{fault}</p>{:else if hint}<p class="hint">
      {hint}
    </p>{/if}
</div>

<style>
  div {
    display: grid;
    grid-template-columns: var(--label-width, 84px) minmax(0, 1fr);
    align-items: center;
    gap: 3px 8px;
  }

  label {
    font-size: 12px;
    white-space: nowrap;
  }

  p {
    grid-column: var(--note-column, 1) / -1;
    color: var(--danger);
    font-size: var(--small);
    overflow-wrap: anywhere;
  }

  .hint {
    color: var(--muted);
  }
</style>
