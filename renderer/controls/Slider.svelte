<!-- @component A value that is dragged, and shown beside its track. -->
<script lang="ts">
  import Labelled from './Labelled.svelte';

  interface Props {
    label: string;
    value: number;
    least: number;
    greatest: number;
    step: number;
    format: (value: number) => string;
    /** Follows a drag. */
    oninput: (value: number) => void;
    /** Told when one ends. */
    onchange?: (value: number) => void;
  }

  const { label, value, least, greatest, step, format, oninput, onchange }: Props = $props();
  const id = $props.id();
</script>

<Labelled {id} {label}>
  <div>
    <input
      {id}
      type="range"
      min={least}
      max={greatest}
      {step}
      {value}
      aria-valuetext={format(value)}
      oninput={({ currentTarget }) => oninput(currentTarget.valueAsNumber)}
      onchange={({ currentTarget }) => onchange?.(currentTarget.valueAsNumber)}
    />
    <span>{format(value)}</span>
  </div>
</Labelled>

<style>
  div {
    display: flex;
    align-items: center;
    gap: 6px;
    height: var(--control);
  }

  input {
    flex: 1;
    min-width: 0;
    margin: 0;
  }

  span {
    min-width: 34px;
    font-size: 12px;
    font-variant-numeric: tabular-nums;
    text-align: right;
    white-space: nowrap;
  }
</style>
