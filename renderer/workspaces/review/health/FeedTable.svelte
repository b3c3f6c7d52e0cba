<!-- @component Every feed's verdict and metrics, worst first unless a heading is clicked. -->
<script lang="ts">
  import { ascending, sort } from 'd3-array';
  import type { FeedHealth } from '../../../../main/science/antenna-health/verdicts.ts';
  import { formatMetric, type Metric, METRICS, STATUS_COLOURS } from './colours.ts';

  interface Props {
    feeds: FeedHealth[];
    chosen: number[];
    onchoose: (antenna: number) => void;
  }

  const { feeds, chosen, onchoose }: Props = $props();

  type Column = Metric | 'antenna' | 'status';

  let order = $state.raw<{ column: Column; sign: number }>({ column: 'status', sign: 1 });

  const measured = $derived(
    (Object.keys(METRICS) as Metric[]).filter((metric) =>
      feeds.some(({ metrics }) => !Number.isNaN(metrics[metric])),
    ),
  );

  function rankOf({ antenna, status, metrics }: FeedHealth): number {
    if (order.column === 'status') return Object.keys(STATUS_COLOURS).indexOf(status);
    return order.column === 'antenna' ? antenna : metrics[order.column];
  }

  const rows = $derived(sort(feeds, (a, b) => order.sign * ascending(rankOf(a), rankOf(b))));

  function reveal(table: HTMLElement): void {
    if (chosen.length === 1) table.querySelector('.chosen')?.scrollIntoView({ block: 'nearest' });
  }
</script>

{#snippet heading(column: Column, label: string, width?: string)}
  {@const isSorted = order.column === column}
  <th
    class={{ number: !width }}
    style:width
    aria-sort={isSorted ? (order.sign > 0 ? 'ascending' : 'descending') : undefined}
  >
    <button onclick={() => (order = { column, sign: isSorted ? -order.sign : 1 })}>{label}</button>
  </th>
{/snippet}

<table {@attach reveal}>
  <thead>
    <tr>
      {@render heading('antenna', 'Feed', '56px')}
      {@render heading('status', 'Verdict', measured.length > 0 ? '27%' : 'auto')}
      {#each measured as metric (metric)}{@render heading(metric, METRICS[metric])}{/each}
    </tr>
  </thead>
  <tbody>
    {#each rows as { antenna, feed, status, reason, metrics } (`${antenna}${feed}`)}
      <tr class={{ chosen: chosen.includes(antenna) }}>
        <td><button title={reason} onclick={() => onchoose(antenna)}>{antenna}{feed}</button></td>
        <td class="verdict">
          <span style:color={STATUS_COLOURS[status]} aria-hidden="true">●</span>
          {status}
          {#if reason}<span class="muted">({reason})</span>{/if}
        </td>
        {#each measured as metric (metric)}<td class="number">
            {formatMetric(metrics[metric])}
          </td>{/each}
      </tr>
    {/each}
  </tbody>
</table>

<style>
  th,
  td {
    padding: 2px 6px;
    line-height: 1.25;
  }

  tr > :first-child {
    padding-left: 12px;
  }

  tr > :last-child {
    padding-right: 12px;
  }

  th,
  .verdict {
    white-space: normal;
  }

  th.number {
    padding-left: 0;
  }

  th {
    font-size: 11px;
  }

  th[aria-sort] {
    color: var(--accent);
  }

  tbody tr {
    scroll-margin-top: 36px;
  }
</style>
