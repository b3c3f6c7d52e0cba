<!-- @component Takes a value as astronomers type it, on Enter or on leaving. Escape reverts. -->
<script lang="ts" generics="Value">
  import type { Notation } from '../notation/numbers.ts';
  import { messageOf } from '../state/notices.svelte.ts';
  import Labelled from './Labelled.svelte';

  interface Props {
    label: string;
    value: Value;
    notation: Notation<Value>;
    /** It may throw to refuse the value, and its message is shown at the field. */
    onchange: (value: Value) => void;
    placeholder?: string;
    /** Found elsewhere with the value that it holds. */
    fault?: string;
    hint?: string;
  }

  const { label, value, notation, onchange, placeholder, hint, fault: given }: Props = $props();
  const id = $props.id();

  const shown = $derived(notation.format(value));
  /** What is being typed. It gives way whenever the value changes from outside. */
  let draft: { text: string; fault?: string } = $derived({ text: shown });

  const fault = $derived(draft.fault ?? given);

  function commit(): void {
    const { text } = draft;
    try {
      if (text !== shown) onchange(notation.parse(text));
      draft = { text: shown };
    } catch (error) {
      draft = { text, fault: messageOf(error) };
    }
  }

  function onkeydown({ key }: KeyboardEvent): void {
    if (key === 'Enter') commit();
    if (key === 'Escape') draft = { text: shown };
  }
</script>

<Labelled {id} {label} {fault} {hint}>
  <input
    {id}
    type="text"
    autocomplete="off"
    spellcheck="false"
    {placeholder}
    bind:value={() => draft.text, (text) => (draft = { ...draft, text })}
    aria-invalid={Boolean(fault)}
    aria-describedby={fault && `${id}-fault`}
    data-edited={draft.text === shown ? undefined : ''}
    onblur={commit}
    {onkeydown}
  />
</Labelled>

<style>
  input[aria-invalid='true'] {
    border-color: var(--danger);
    outline-color: var(--danger);
  }
</style>
