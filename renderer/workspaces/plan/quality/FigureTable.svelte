<!-- @component The figures of one plan, or of two in columns. -->
<script lang="ts">
  import Copy from '@lucide/svelte/icons/copy';
  import Button from '../../../controls/Button.svelte';
  import Panel from '../../../controls/Panel.svelte';
  import { attempt } from '../../../state/notices.svelte.ts';
  import TargetSelect from '../TargetSelect.svelte';
  import { figuresOf, type Synthesis } from './figures.ts';

  interface Props {
    columns: { heading: string; synthesis?: Synthesis }[];
    busy: boolean;
    message?: string;
  }

  const { columns, ...status }: Props = $props();

  const rows = $derived.by(() => {
    const figures = columns.map(({ synthesis }) => synthesis && figuresOf(synthesis));
    return (figures.find(Boolean) ?? [])
      .map(([label], row) => ({ label, values: figures.map((facts) => facts?.[row][1]) }))
      .filter(({ values }) => values.some(Boolean));
  });

  function copy(): Promise<void> {
    const lines = rows.map(({ label, values }) => [label, ...values].join('\t'));
    return navigator.clipboard.writeText(lines.join('\n'));
  }
</script>

<Panel title="Figures" {...status}>
  {#snippet actions()}
    <TargetSelect compact label="The figures' target" />
    <Button label="Copy the figures" icon={Copy} look="icon" onclick={() => attempt(copy)} />
  {/snippet}
  <table>
    {#if columns.length > 1}
      <thead>
        <tr>
          <th><span class="visually-hidden">Figure</span></th>
          {#each columns as { heading }, index (index)}<th>{heading}</th>{/each}
        </tr>
      </thead>
    {/if}
    <tbody>
      {#each rows as { label, values } (label)}
        <tr>
          <td class="muted">{label}</td>
          {#each values as value, index (index)}<td>{value}</td>{/each}
        </tr>
      {/each}
    </tbody>
  </table>
</Panel>

<style>
  table td {
    height: 24px;
    padding-right: 0;
    line-height: 1.2;
    white-space: normal;
  }
</style>
