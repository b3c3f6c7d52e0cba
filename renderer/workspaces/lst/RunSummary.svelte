<!-- @component What the shown run did, and how much of each night it kept. -->
<script lang="ts">
  import Callout from '../../controls/Callout.svelte';
  import Facts from '../../controls/Facts.svelte';
  import Section from '../../controls/Section.svelte';
  import Select from '../../controls/Select.svelte';
  import { formatHours, HOUR } from '../../notation/angles.ts';
  import { span } from '../../notation/quantities.ts';
  import { lastName } from '../../state/products.ts';
  import type { Binned, ShownRun } from './runs.svelte.ts';

  const { shown, binned }: { shown: ShownRun; binned: Binned } = $props();

  const { nights, groups, binCount, binSeconds, lstRangeHours } = $derived(binned.result);
  const percent = (fraction: number): string => `${(100 * fraction).toFixed(1)} %`;
</script>

<Section title="Result">
  <Select
    label="Run"
    value={shown.id}
    options={shown.done.map(({ id, outputs }) => ({ value: id, label: lastName(outputs[0]) }))}
    onchange={(id) => shown.choose(id)}
  />
  <Facts
    facts={[
      ['Bins', `${binCount} of ${binSeconds.toFixed(3)} s`],
      ['LST', span(lstRangeHours, (hours) => formatHours(hours * HOUR, 0))],
    ]}
  />
  <table aria-label="Samples by night">
    <thead>
      <tr class="muted">
        <th>Night</th>
        {#if groups.length > 1}<th>Group</th>{/if}
        <th>Flagged</th>
        <th>Clipped</th>
      </tr>
    </thead>
    <tbody>
      {#each nights as { night, group, flaggedFraction, clippedFraction } (night)}
        <tr>
          <td>{night}</td>
          {#if groups.length > 1}<td>{group}</td>{/if}
          <td>{percent(flaggedFraction)}</td>
          <td>{percent(clippedFraction)}</td>
        </tr>
      {/each}
    </tbody>
  </table>
  {#each binned.warnings as text, index (index)}<Callout tone="warning" {text} />{/each}
</Section>

<style>
  th,
  td {
    height: auto;
    padding: 2px 0;
    font-size: var(--small);
  }

  tr > :not(:first-child) {
    text-align: right;
  }

  th {
    position: static;
    background: none;
  }
</style>
