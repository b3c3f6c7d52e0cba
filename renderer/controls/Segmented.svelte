<!-- @component A few options side by side. -->
<script lang="ts" generics="Value">
  import type { ChoiceProps } from './options.ts';

  const { label, value, options, onchange }: ChoiceProps<Value> = $props();
  const name = $props.id();
</script>

<div role="radiogroup" aria-label={label} title={label}>
  {#each options as option (option.value)}
    <label>
      <input
        type="radio"
        {name}
        checked={option.value === value}
        onchange={() => onchange(option.value)}
      />
      {option.label}
    </label>
  {/each}
</div>

<style>
  div {
    display: flex;
    flex: none;
    padding: 2px;
    border-radius: var(--radius);
    background: var(--hover);
  }

  label {
    position: relative;
    flex: 1;
    padding: 0 9px;
    border-radius: 4px;
    color: var(--muted);
    font-size: 12px;
    font-weight: 500;
    line-height: 23px;
    text-align: center;
    white-space: nowrap;

    &:has(:checked) {
      background: var(--surface);
      color: var(--accent);
      box-shadow: 0 0 0 1px var(--outline);
    }
  }

  input {
    position: absolute;
    inset: 0;
    margin: 0;
    border-radius: inherit;
    appearance: none;
    cursor: pointer;
  }
</style>
