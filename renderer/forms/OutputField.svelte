<!-- @component The name and format of a new file. A bare name goes under `products/`. -->
<script lang="ts">
  import Field from '../controls/Field.svelte';
  import Select from '../controls/Select.svelte';

  interface Props {
    label: string;
    path: string | undefined;
    /** By extension. */
    formats?: Record<string, string>;
    fault?: string;
    hint?: string;
    onchange: (path: string | undefined) => void;
  }

  const { path = '', formats = {}, onchange, ...row }: Props = $props();

  const extensions = $derived(Object.keys(formats));
  const extensionOf = (name: string): string | undefined =>
    extensions.find((extension) => name.toLowerCase().endsWith(extension));
  const extension = $derived(extensionOf(path) ?? extensions.at(0) ?? '');

  function parse(typed: string): string {
    const name = typed.trim();
    if (name === '') return '';
    return (/[\\/]/.test(name) ? '' : 'products/') + name + (extensionOf(name) ? '' : extension);
  }

  const format = (value: string): string => value.replace(/^products\/(?=[^/]*$)/, '');
</script>

<div>
  <Field
    {...row}
    value={path}
    notation={{ parse, format }}
    onchange={(next) => onchange(next || undefined)}
  />
  {#if extensions.length > 0}
    <Select
      label="Format"
      compact
      value={extension}
      options={Object.entries(formats).map(([value, label]) => ({ value, label }))}
      onchange={(next) => path && onchange(path.slice(0, -extension.length) + next)}
    />
  {/if}
</div>

<style>
  div {
    display: grid;
    grid-auto-flow: column;
    grid-template-columns: minmax(0, 1fr);
    align-items: start;
    gap: 6px;
  }
</style>
