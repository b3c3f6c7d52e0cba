<script lang="ts">
  interface Props {
    label: string;
    value: boolean;
    onchange: (checked: boolean) => void;
  }

  const { label, value: checked, onchange }: Props = $props();
</script>

<label>
  <input type="checkbox" {checked} onchange={(event) => onchange(event.currentTarget.checked)} />
  {label}
</label>

<style>
  label {
    display: flex;
    align-items: center;
    gap: 8px;
    min-height: 22px;
    font-size: 12px;
  }

  input {
    margin: 0;
    outline-offset: 2px;
  }
</style>
