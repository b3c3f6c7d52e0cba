<!-- @component Free text, which is kept as it is typed. -->
<script lang="ts">
  import type { HTMLTextareaAttributes } from 'svelte/elements';

  interface Props extends Pick<HTMLTextareaAttributes, 'placeholder' | 'rows'> {
    label: string;
    value: string;
    onchange: (text: string) => void;
  }

  const { label, value, onchange, ...attributes }: Props = $props();
</script>

<!-- `data-edited` leaves undo to the field itself. -->
<textarea aria-label={label} data-edited="" {...attributes} bind:value={() => value, onchange}
></textarea>

<style>
  textarea {
    width: 100%;
    padding: 6px 8px;
    border: 1px solid var(--outline);
    border-radius: var(--radius);
    background: var(--raised);
    color: inherit;
    font: inherit;
    resize: none;
  }
</style>
