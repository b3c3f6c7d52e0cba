<!-- @component The pictures of a set of gains, a page at a time. -->
<script lang="ts">
  import type { RedcalResult } from '../../../main/tasks/redcal/result.ts';
  import Convergence from './Convergence.svelte';
  import type { GainFocus } from './gain-focus.svelte.ts';
  import GainLayout from './GainLayout.svelte';
  import GainWaterfalls from './GainWaterfalls.svelte';
  import GroupPlots from './GroupPlots.svelte';
  import { ancestry } from './lineage.ts';
  import Metrics from './Metrics.svelte';
  import Multiples from './Multiples.svelte';
  import { detailOf } from './run-detail.svelte.ts';
  import type { Page } from './settings.ts';

  interface Props {
    page: Page;
    gains: GainFocus;
    /** The gains' first file. */
    path: string;
    data: string[] | undefined;
  }

  const { page, gains, path, data }: Props = $props();

  const makers = $derived(ancestry(path));
  const solve = detailOf(() =>
    makers.find(({ task }) => ['redcal', 'abscal', 'skycal'].includes(task)),
  );
  const redcal = detailOf(() => makers.find(({ task }) => task === 'redcal'));
</script>

{#if page === 'group'}
  <GroupPlots {gains} {data} />
{:else if page === 'solution'}
  <GainLayout {gains} />
  <Convergence solve={solve.value} />
  <div><Metrics {gains} result={redcal.value?.result as RedcalResult | undefined} /></div>
{:else}
  <GainWaterfalls {gains} />
  <div><Multiples {gains} /></div>
{/if}

<style>
  div {
    display: grid;
    grid-column: 1 / -1;
    grid-template: minmax(0, 1fr) / minmax(0, 1fr);
    min-height: 0;
  }
</style>
